// Prometheus adds these when it scrapes, as the ServiceMonitor tells it to.
const TARGET_LABELS = new Set(["namespace", "pod", "roamwall_io_trial"]);

// A healthy site has no series of these.
const IN_TROUBLE = [
  { name: "roamwall_state_engine_behind", labels: { engine: "any" } },
  { name: "roamwall_operator_node_lost", labels: { node: "any" } },
];

/** The PromQL of a rendered release's alerts and dashboard. */
export function queriesOf({ get }) {
  const { panels, templating } = JSON.parse(get("ConfigMap", "fra-dashboard").data["roamwall.json"]);
  const variables = templating.list.flatMap(({ query }) => /label_values\((.+), \w+\)/.exec(query)?.[1] ?? []);
  const filled = (expr) => expr.replaceAll("$__rate_interval", "1m").replace(/\$(namespace|partner)/g, ".+");
  return [
    ...get("PrometheusRule", "fra-alerts").spec.groups.flatMap(({ rules }) => rules.map(({ expr }) => expr)),
    ...panels.flatMap(({ targets = [] }) => targets.map(({ expr }) => filled(expr))),
    ...variables.map(filled),
  ];
}

/** The series and labels that a query names and the samples lack. ALERTS is Prometheus's own. */
export function lackingIn(samples, query) {
  const selectors = [...query.matchAll(/\b((?:roamwall|process|nodejs)_\w+)(?:\{([^}]*)\})?/g)].filter(
    ([, name]) => !TARGET_LABELS.has(name),
  );
  const named = (name) => [...samples, ...IN_TROUBLE].filter((sample) => sample.name === name);
  const lacking = [];
  for (const [, name, matchers = ""] of selectors) {
    if (named(name).length === 0) lacking.push(name);
    for (const [, label, operator, value] of matchers.matchAll(/(\w+)(=~|!=|=)"([^"]*)"/g)) {
      // An alarm's series is there only while it stands.
      const pattern = new RegExp(operator === "!=" || label === "alarm" ? "" : `^(${value})$`);
      const isThere = named(name).some(({ labels }) => label in labels && pattern.test(labels[label]));
      if (!isThere && !TARGET_LABELS.has(label)) lacking.push(`${name}{${label}${operator}"${value}"}`);
    }
  }
  const labels = new Set(selectors.flatMap(([, name]) => named(name).flatMap((sample) => Object.keys(sample.labels))));
  const grouping = [...query.matchAll(/\b(?:by|on) \(([^)]*)\)/g)].flatMap(([, list]) => list.split(", "));
  return [...lacking, ...grouping.filter((label) => !labels.has(label) && !TARGET_LABELS.has(label))];
}
