# The chart puts the site's namespace in place of $NAMESPACE, and monitoring.rules.runbookUrl before each link's anchor.
# A critical alert wakes someone, so no single message and no short restart may be enough to raise one.

# These three are over all engines. Each reads its own state from ALERTS, and so clears ten points below where it fires.
- alert: RoamwallFindingRateMinor
  expr: |
    (
      100 * sum by (namespace, countermeasure) (rate(roamwall_findings_total{namespace="$NAMESPACE"}[1m]))
      / on (namespace) group_left max by (namespace) (roamwall_findings_alarm_ceiling{namespace="$NAMESPACE"})
    ) >= 40 or (
      100 * sum by (namespace, countermeasure) (rate(roamwall_findings_total{namespace="$NAMESPACE"}[1m]))
      / on (namespace) group_left max by (namespace) (roamwall_findings_alarm_ceiling{namespace="$NAMESPACE"})
    ) > 30 and on (namespace, countermeasure) ALERTS{alertname="RoamwallFindingRateMinor", alertstate="firing"}
  labels: { severity: minor }
  annotations:
    summary: '{{ $labels.countermeasure }} finds {{ $value | printf "%.0f" }}% of the ceiling of findings a second.'
    runbook_url: docs/alerts.md#roamwallfindingrateminor-roamwallfindingratemajor-roamwallfindingratecritical

- alert: RoamwallFindingRateMajor
  expr: |
    (
      100 * sum by (namespace, countermeasure) (rate(roamwall_findings_total{namespace="$NAMESPACE"}[1m]))
      / on (namespace) group_left max by (namespace) (roamwall_findings_alarm_ceiling{namespace="$NAMESPACE"})
    ) >= 60 or (
      100 * sum by (namespace, countermeasure) (rate(roamwall_findings_total{namespace="$NAMESPACE"}[1m]))
      / on (namespace) group_left max by (namespace) (roamwall_findings_alarm_ceiling{namespace="$NAMESPACE"})
    ) > 50 and on (namespace, countermeasure) ALERTS{alertname="RoamwallFindingRateMajor", alertstate="firing"}
  labels: { severity: major }
  annotations:
    summary: '{{ $labels.countermeasure }} finds {{ $value | printf "%.0f" }}% of the ceiling of findings a second.'
    runbook_url: docs/alerts.md#roamwallfindingrateminor-roamwallfindingratemajor-roamwallfindingratecritical

- alert: RoamwallFindingRateCritical
  expr: |
    (
      100 * sum by (namespace, countermeasure) (rate(roamwall_findings_total{namespace="$NAMESPACE"}[1m]))
      / on (namespace) group_left max by (namespace) (roamwall_findings_alarm_ceiling{namespace="$NAMESPACE"})
    ) >= 80 or (
      100 * sum by (namespace, countermeasure) (rate(roamwall_findings_total{namespace="$NAMESPACE"}[1m]))
      / on (namespace) group_left max by (namespace) (roamwall_findings_alarm_ceiling{namespace="$NAMESPACE"})
    ) > 70 and on (namespace, countermeasure) ALERTS{alertname="RoamwallFindingRateCritical", alertstate="firing"}
  labels: { severity: critical }
  annotations:
    summary: '{{ $labels.countermeasure }} finds {{ $value | printf "%.0f" }}% of the ceiling of findings a second.'
    runbook_url: docs/alerts.md#roamwallfindingrateminor-roamwallfindingratemajor-roamwallfindingratecritical

# Not the engine's alarm of this name, which a single message holds up for three minutes.
- alert: RoamwallCheckFailed
  expr: sum by (namespace, countermeasure) (increase(roamwall_checks_failed_total{namespace="$NAMESPACE"}[1m])) > 4.5
  for: 2m
  labels: { severity: major }
  annotations:
    summary: "{{ $labels.countermeasure }} keeps failing to judge messages."
    runbook_url: docs/alerts.md#roamwallcheckfailed

- alert: RoamwallPeerDown
  expr: max by (namespace, peer) (roamwall_link_up{namespace="$NAMESPACE", roamwall_io_trial!="true"}) == 0
  for: 1m
  labels: { severity: critical }
  annotations:
    summary: "{{ $labels.peer }} has no open link to any engine."
    runbook_url: docs/alerts.md#roamwallpeerdown

- alert: RoamwallLinkDown
  expr: |
    max by (namespace, peer, pod) (roamwall_link_up{namespace="$NAMESPACE", roamwall_io_trial!="true"}) == 0
    and on (namespace, peer) roamwall_link_up{namespace="$NAMESPACE", roamwall_io_trial!="true"} == 1
  for: 5m
  labels: { severity: minor }
  annotations:
    summary: "{{ $labels.peer }} has no open link to {{ $labels.pod }}."
    runbook_url: docs/alerts.md#roamwalllinkdown

# Silence means something only where there was traffic. Once these two fire, they stay until it is back.
- alert: RoamwallNoTraffic
  expr: |
    max by (namespace) (roamwall_link_up{namespace="$NAMESPACE", roamwall_io_trial!="true"}) == 1
    unless sum by (namespace) (rate(roamwall_requests_received_total{namespace="$NAMESPACE"}[3m])) > 0
    and on (namespace) (
      sum by (namespace) (increase(roamwall_requests_received_total{namespace="$NAMESPACE"}[1h])) > 150
      or ALERTS{alertname="RoamwallNoTraffic", alertstate="firing"}
    )
  for: 2m
  labels: { severity: critical }
  annotations:
    summary: "Links are open, but requests have stopped coming."
    runbook_url: docs/alerts.md#roamwallnotraffic

- alert: RoamwallPeerSilent
  expr: |
    max by (namespace, peer) (roamwall_link_up{namespace="$NAMESPACE", roamwall_io_trial!="true"}) == 1
    unless sum by (namespace, peer) (rate(roamwall_requests_received_total{namespace="$NAMESPACE"}[5m])) > 0
    and on (namespace, peer) (
      sum by (namespace, peer) (increase(roamwall_requests_received_total{namespace="$NAMESPACE"}[1h])) > 150
      or ALERTS{alertname="RoamwallPeerSilent", alertstate="firing"}
    )
  for: 5m
  labels: { severity: minor }
  annotations:
    summary: "{{ $labels.peer }} has an open link, but has stopped sending requests."
    runbook_url: docs/alerts.md#roamwallpeersilent

- alert: RoamwallRequestsRefused
  expr: |
    (sum by (namespace) (increase(roamwall_error_answers_total{namespace="$NAMESPACE", result_code=~"3002|3004"}[5m])) > 4.5)
    / sum by (namespace) (increase(roamwall_requests_received_total{namespace="$NAMESPACE"}[5m])) > 0.01
  for: 5m
  labels: { severity: major }
  annotations:
    summary: "{{ $value | humanizePercentage }} of requests cannot be delivered."
    runbook_url: docs/alerts.md#roamwallrequestsrefused

# Anyone can add failures in a partner's name, but cannot take its successes away. So it must have had many, and have none.
- alert: RoamwallPartnerDown
  expr: |
    sum by (namespace, partner, direction) (increase(roamwall_partner_outcomes_total{namespace="$NAMESPACE", outcome!="success"}[2m])) > 4.5
    unless sum by (namespace, partner, direction) (increase(roamwall_partner_outcomes_total{namespace="$NAMESPACE", outcome="success"}[2m])) > 0
    and on (namespace, partner, direction) (
      sum by (namespace, partner, direction) (increase(roamwall_partner_outcomes_total{namespace="$NAMESPACE", outcome="success"}[1h])) > 150
      or ALERTS{alertname="RoamwallPartnerDown", alertstate="firing"}
    )
  for: 1m
  labels: { severity: critical }
  annotations:
    summary: "Every {{ $labels.direction }} request of {{ $labels.partner }} fails."
    runbook_url: docs/alerts.md#roamwallpartnerdown

# Some partners always fail often, so the share must also have risen by 25 points. Once it fires, only the share counts.
- alert: RoamwallPartnerFailing
  expr: |
    (
      (sum by (namespace, partner, direction) (increase(roamwall_partner_outcomes_total{namespace="$NAMESPACE", outcome!="success"}[15m])) > 4.5)
      / sum by (namespace, partner, direction) (increase(roamwall_partner_outcomes_total{namespace="$NAMESPACE"}[15m]))
    ) > 0.5 unless (
      (
        sum by (namespace, partner, direction) (increase(roamwall_partner_outcomes_total{namespace="$NAMESPACE", outcome!="success"}[15m]))
        / sum by (namespace, partner, direction) (increase(roamwall_partner_outcomes_total{namespace="$NAMESPACE"}[15m]))
      ) - (
        sum by (namespace, partner, direction) (increase(roamwall_partner_outcomes_total{namespace="$NAMESPACE", outcome!="success"}[1h] offset 30m))
        / sum by (namespace, partner, direction) (increase(roamwall_partner_outcomes_total{namespace="$NAMESPACE"}[1h] offset 30m))
      ) < 0.25
      unless on (namespace, partner, direction) ALERTS{alertname="RoamwallPartnerFailing", alertstate="firing"}
    )
  for: 5m
  labels: { severity: major }
  annotations:
    summary: "{{ $value | humanizePercentage }} of the {{ $labels.direction }} requests of {{ $labels.partner }} fail."
    runbook_url: docs/alerts.md#roamwallpartnerfailing

- alert: RoamwallCertificateExpiring
  expr: |
    min by (namespace) (roamwall_certificate_expiry_timestamp_seconds{namespace="$NAMESPACE"}) - time() < 7 * 86400
  for: 1h
  labels: { severity: major }
  annotations:
    summary: "An engine's TLS certificate has less than a week left."
    runbook_url: docs/alerts.md#roamwallcertificateexpiring

- alert: RoamwallRedisDown
  expr: min by (namespace, pod) (roamwall_state_up{namespace="$NAMESPACE"}) == 0
  for: 1m
  labels: { severity: critical }
  annotations:
    summary: "{{ $labels.pod }} cannot reach Redis, or cannot write to it."
    runbook_url: docs/alerts.md#roamwallredisdown

- alert: RoamwallStateIncomplete
  expr: max by (namespace, engine) (roamwall_state_engine_behind{namespace="$NAMESPACE"}) == 1
  for: 1m
  labels: { severity: critical }
  annotations:
    summary: "{{ $labels.engine }} may not be storing what it learns, so findings that rest on a missing record are only detected."
    runbook_url: docs/alerts.md#roamwallstateincomplete

- alert: RoamwallStateWritesFailing
  expr: |
    sum by (namespace) (rate(roamwall_state_operations_total{namespace="$NAMESPACE", operation="write", result="failed"}[2m])) > 0
  for: 5m
  labels: { severity: major }
  annotations:
    summary: "What subscribers do is not being stored."
    runbook_url: docs/alerts.md#roamwallstatewritesfailing

- alert: RoamwallStateLost
  expr: max by (namespace) (roamwall_state_recovering{namespace="$NAMESPACE"}) == 1
  labels: { severity: major }
  annotations:
    summary: "Subscriber state was lost, so findings that rest on a missing record are only detected."
    runbook_url: docs/alerts.md#roamwallstatelost

- alert: RoamwallRedisMayEvict
  expr: max by (namespace) (roamwall_state_may_evict{namespace="$NAMESPACE"}) == 1
  labels: { severity: major }
  annotations:
    summary: "Redis may evict subscribers' records: set its maxmemory-policy to noeviction."
    runbook_url: docs/alerts.md#roamwallredismayevict

- alert: RoamwallPolicyNotProgrammed
  expr: max by (namespace) (roamwall_operator_policy_programmed{namespace="$NAMESPACE"}) == 0
  for: 5m
  labels: { severity: major }
  annotations:
    summary: "The site's resources are not in force on every engine."
    runbook_url: docs/alerts.md#roamwallpolicynotprogrammed

- alert: RoamwallNotEnforcing
  expr: max by (namespace, screening) (roamwall_policy_info{namespace="$NAMESPACE", screening!="Enforce"}) == 1
  for: 1h
  labels: { severity: minor }
  annotations:
    summary: "The site's screening is {{ $labels.screening }}."
    runbook_url: docs/alerts.md#roamwallnotenforcing

- alert: RoamwallOperatorDown
  expr: absent(roamwall_operator_policy_programmed{namespace="$NAMESPACE"})
  for: 5m
  labels: { severity: major }
  annotations:
    summary: "No operator leads, so changes do not reach the engines."
    runbook_url: docs/alerts.md#roamwalloperatordown

- alert: RoamwallEngineMissing
  expr: max by (namespace, engine) (roamwall_operator_engine_available{namespace="$NAMESPACE"}) == 0
  for: 5m
  labels: { severity: major }
  annotations:
    summary: "{{ $labels.engine }} should be running and ready, and is not."
    runbook_url: docs/alerts.md#roamwallenginemissing

# Kubernetes has already waited for the node, for 50 s by default.
- alert: RoamwallNodeLost
  expr: max by (namespace, node) (roamwall_operator_node_lost{namespace="$NAMESPACE"}) == 1
  for: 15s
  labels: { severity: critical }
  annotations:
    summary: "Node {{ $labels.node }} is dead or cut off, and the site has pods there."
    runbook_url: docs/alerts.md#roamwallnodelost

# Prometheus's own view, which needs neither an operator nor the control plane.
- alert: RoamwallEngineUnreachable
  expr: max by (namespace, pod) (up{namespace="$NAMESPACE", roamwall_io_trial="false"}) == 0
  for: 1m
  labels: { severity: critical }
  annotations:
    summary: "{{ $labels.pod }} does not answer. Its node may be dead or cut off."
    runbook_url: docs/alerts.md#roamwallengineunreachable

# A new pod is a new series, so starts are counted by the engine's name. An upgrade and its rollback make only two.
- alert: RoamwallEngineRestarting
  expr: |
    changes(max by (namespace, pod) (process_start_time_seconds{namespace="$NAMESPACE", roamwall_io_trial="false"})[15m:15s]) >= 3
  labels: { severity: critical }
  annotations:
    summary: "{{ $labels.pod }} has restarted {{ $value }} times in 15 minutes, and drops its links each time."
    runbook_url: docs/alerts.md#roamwallenginerestarting

- alert: RoamwallEnginesDown
  expr: absent(roamwall_policy_info{namespace="$NAMESPACE", roamwall_io_trial!="true"})
  for: 1m
  labels: { severity: critical }
  annotations:
    summary: "No engine with a policy answers Prometheus."
    runbook_url: docs/alerts.md#roamwallenginesdown

- alert: RoamwallLogIncomplete
  expr: |
    sum by (namespace, pod, log, reason) (increase(roamwall_log_lines_omitted_total{namespace="$NAMESPACE"}[5m])) > 0
  labels: { severity: minor }
  annotations:
    summary: "{{ $labels.pod }} leaves lines out of its {{ $labels.log }} log ({{ $labels.reason }})."
    runbook_url: docs/alerts.md#roamwalllogincomplete

- alert: RoamwallCsvPaused
  expr: max by (namespace, pod) (roamwall_alarm{namespace="$NAMESPACE", alarm="CsvPaused"}) == 1
  labels: { severity: minor }
  annotations:
    summary: "{{ $labels.pod }} has under 30% of its disk free, and writes no CSV files."
    runbook_url: docs/alerts.md#roamwallcsvpaused
