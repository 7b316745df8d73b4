import { serveSetup } from '../bridge.ts';
import { mount, takePageData } from '../page.tsx';
import '../ui/brand.css';
import { ignoreSecondClicks } from '../ui/double-click.ts';
import './review.css';
import { ReviewDialog } from './ReviewDialog.tsx';
import { PersonView } from './ViewAs.tsx';

const asked = takePageData<'review'>();

serveSetup(asked.setup);
ignoreSecondClicks();
mount('review' in asked ? <ReviewDialog {...asked} /> : <PersonView {...asked} />);
