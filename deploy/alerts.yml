# Example Prometheus rules, for a scrape job named `portico`. docs/operators/handoff-runbook.md has the fixes.
groups:
  - name: portico
    rules:
      # Anyone can send a made-up token, so those do not count.
      - alert: PorticoHandoffsFailing
        expr: sum by (reason) (increase(portico_handoff_failures_total{reason!="unknown_token"}[10m])) > 5
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: Handoffs keep failing with {{ $labels.reason }}.

      - alert: PorticoHandoffHostMismatch
        expr: sum(increase(portico_handoff_failures_total{reason="host_mismatch"}[10m])) > 0
        labels:
          severity: critical
        annotations:
          summary: A handoff token was presented on a host that it was not issued for.

      # A visitor stopped by a missing certificate never reaches the exchange, so no failure is counted.
      - alert: PorticoHandoffsNotArriving
        expr: |
          sum(increase(portico_events_total{event="portal_domain.ott_issued"}[15m])) > 20
          and
          sum(increase(portico_events_total{event="portal_domain.ott_consumed"}[15m]))
            < 0.5 * sum(increase(portico_events_total{event="portal_domain.ott_issued"}[15m]))
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: Fewer than half of the handoffs issued are completed.

      - alert: PorticoDomainsDrifting
        expr: sum(increase(portico_events_total{event="DOMAIN_DRIFTED"}[15m])) > 3
        labels:
          severity: critical
        annotations:
          summary: Several domains stopped at once. Check the CNAME target and the resolvers.

      - alert: PorticoDown
        expr: up{job="portico"} == 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} does not answer."
