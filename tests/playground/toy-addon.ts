// A small add-on, so that the playground is tested apart from ColumnSeal.
export const code = `
function onOpen() {
  SpreadsheetApp.getUi().createAddonMenu().addItem('Open', 'open').addSeparator().addItem('Pick', 'pick').addToUi();
}
function open() { SpreadsheetApp.getUi().showSidebar(HtmlService.createHtmlOutputFromFile('sidebar').setTitle('Toy')); }
function pick() {
  const page = HtmlService.createHtmlOutputFromFile('picker').setWidth(800).setHeight(2000);
  SpreadsheetApp.getUi().showModalDialog(page, 'Pick files');
}
function stamp(text) { SpreadsheetApp.getCurrentCell().setValue(text); return SpreadsheetApp.getCurrentCell().getA1Notation(); }
function dismiss() {
  const page = HtmlService.createHtmlOutput('<script>google.script.host.close()</script>');
  SpreadsheetApp.getUi().showModelessDialog(page, 'Closing');
  return 'dismissed';
}
function fail() { throw new Error('No luck'); }
function schedule() { ScriptApp.newTrigger('tick').timeBased().everyHours(1).create(); return 'scheduled'; }
function tick() { stamp('ticked'); }
function credentials() { return [ScriptApp.getOAuthToken(), PropertiesService.getScriptProperties().getProperties()]; }
`;

export const pages = {
  sidebar: `<!doctype html><output></output>
    <a href="https://docs.google.com/spreadsheets/d/long/edit#gid=0&range=B90000" target="_blank">Far down</a>
    <script>
      const show = (value) => (document.querySelector('output').textContent = value);
      const server = google.script.run.withSuccessHandler(show).withFailureHandler(show);
    </script>
    <button onclick="server.stamp('stamped')">Stamp</button>
    <button onclick="server.dismiss()">Dismiss</button>
    <button onclick="server.fail()">Fail</button>
    <button onclick="server.schedule()">Schedule</button>
    <button onclick="try { server.stamp(new Date()) } catch (error) { show(error) }">Date</button>`,
  picker: `<!doctype html><body><script>
    const show = ([token, properties]) => new google.picker.PickerBuilder()
      .addView(new google.picker.DocsView(google.picker.ViewId.SPREADSHEETS).setOwnedByMe(true))
      .addView(new google.picker.DocsView(google.picker.ViewId.SPREADSHEETS).setOwnedByMe(false))
      .enableFeature(google.picker.Feature.MULTISELECT_ENABLED).setOrigin(google.script.host.origin)
      .setOAuthToken(token).setDeveloperKey(properties.PICKER_API_KEY).setAppId(properties.CLOUD_PROJECT_NUMBER)
      .setCallback(({ action, docs }) => action === google.picker.Action.PICKED &&
        google.script.run.withSuccessHandler(google.script.host.close).stamp(docs.map((doc) => doc.id).join()))
      .build().setVisible(true);
    gapi.load('picker', { callback: () => google.script.run.withSuccessHandler(show).credentials() });
  </script>`,
};
