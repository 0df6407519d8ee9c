// The baseline: react-force-graph as it comes, given the whole overview at the relay's positions.
import { createRoot } from 'react-dom/client';
import ForceGraph from 'react-force-graph-2d';

const graphData = await (await fetch('/graph.json')).json();
const ref: any = { current: undefined };
const ready = () => {
  ref.current.zoomToFit();
  document.title = 'ready';
};
createRoot(document.body.appendChild(document.createElement('div'))).render(
  <ForceGraph ref={ref} graphData={graphData} cooldownTicks={0} enableNodeDrag={false} onEngineStop={ready} />,
);
