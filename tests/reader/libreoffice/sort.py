# Has LibreOffice Calc open a workbook, sort some of its sheets by their first column, and save it: sort.py IN OUT SHEET...
import pathlib, subprocess, sys, tempfile, time

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.table import TableSortField

source, target, *sheets = sys.argv[1:]
url = lambda path: pathlib.Path(path).resolve().as_uri()
setting = lambda name, value: PropertyValue(Name=name, Value=value)

with tempfile.TemporaryDirectory() as profile:
    pipe = f'pipe,name={pathlib.Path(profile).name};urp;'
    office = subprocess.Popen(['soffice', '--headless', f'-env:UserInstallation={url(profile)}', f'--accept={pipe}'])
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext('com.sun.star.bridge.UnoUrlResolver', local)
    context = None
    while context is None and office.poll() is None:
        try:
            context = resolver.resolve(f'uno:{pipe}StarOffice.ComponentContext')
        except NoConnectException:
            time.sleep(0.5)
    desktop = context.ServiceManager.createInstanceWithContext('com.sun.star.frame.Desktop', context)
    book = desktop.loadComponentFromURL(url(source), '_blank', 0, (setting('Hidden', True),))
    descending = uno.Any('[]com.sun.star.table.TableSortField', (TableSortField(Field=0, IsAscending=False),))
    for name in sheets:
        cells = book.Sheets.getByName(name).createCursor()
        cells.gotoEndOfUsedArea(True)
        cells.sort((setting('SortFields', descending), setting('ContainsHeader', True)))
    book.storeToURL(url(target), (setting('FilterName', 'Calc MS Excel 2007 XML'),))
    book.close(True)
    desktop.terminate()
    office.wait()
