// What the relay says of itself: that it is up, and its OpenAPI document.
import { describeApi } from './openapi.ts';
import { route, type Route } from './route.ts';

export function aboutRoutes(allRoutes: () => Route[]): Route[] {
  return [
    route('GET /api/health', () => ({ status: 'ok' as const })),
    route('GET /api/openapi.json', () => describeApi(allRoutes())),
  ];
}
