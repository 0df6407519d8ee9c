// Words that conversation is full of and that name no subject. All are in the singular.
import { wordSet } from '../text/word-set.ts';

/** These words are never part of a topic. */
export const FILLER_WORDS =
  wordSet(`thing stuff lot bit kind sort way guy folk people bunch couple ton episode podcast show
  listener guest host week month year day minute hour moment example instance reason fact sense point course part
  good great nice cool awesome amazing interesting excellent fantastic wonderful neat fun crazy weird super incredible
  exciting favorite favourite little big huge tiny different certain specific particular various similar actual entire
  new old next last previous recent latest current first second third two three four five six seven eight nine ten
  eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen twenty thirty forty fifty sixty seventy
  eighty ninety hundred thousand million billion bad best better worse easy easier important able possible main regular normal simple
  multiple extra link joke bonus intro outro blah gosh dude shout mean know think guess want need say said use used using
  make making made take taking look looking talk talking try trying come coming put putting give giving see seeing
  monday tuesday wednesday thursday friday saturday sunday january february march april june july august september
  october november december twitter mastodon instagram patreon laugh chuckle listen dr mr mrs finale tip trick topic topics overview introduction update edition
  folge sendung teil épisode episodio puntata capítol programa bölüm tập פרק`);

export const IDIOMS = new Set([
  'long time',
  'hard time',
  'full time',
  'high level',
  'low level',
  'real world',
  'real life',
  'long story',
]);

/** After a name, these words add nothing to it. */
export const FILLER_SUFFIX = / (?:space|side|world|code|function|app|project|team)s?$/;

/** These words are fine inside a phrase ("data science", "side project"), but too broad to be a topic alone. */
export const BROAD_WORDS =
  wordSet(`time idea question answer problem issue case place world life work job person man woman
  kid friend name word line side end start top bottom level number amount type form piece set list group area space
  story experience situation process system project product program tool feature option version result step change
  approach method solution detail information info content context concept term aspect element component item object
  value function file folder code data app application user developer dev company team member service support help
  page site website post article blog video book note comment message email conversation discussion chat
  thought opinion perspective advice difference benefit advantage challenge goal plan effort impact interest attention
  opportunity ability skill role background journey path future past state status kind size half rest order matter mind
  head hand home house room table model library package framework language software technology tech computer machine
  resource source platform environment structure pattern behavior action event task test error command output input
  default string variable parameter argument class module field key request response call run build release news
  report review session summary stage basis chance choice decision deal focus look need use view access audience
  everybody anybody screen button box image text tab window practice quality scale speed standard scenario functionality
  capability implementation requirement mechanism setup stack base core author creator expert beginner fan love night
  morning weekend season series repo demo doc youtube linkedin facebook online thinking learning building writing working
  running beginning middle business industry development title section feedback insight lesson mode ecosystem setting university college lab technique speaker variant land format`);
