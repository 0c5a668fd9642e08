# /etc/patroni/config.yml, the same on each database machine. See docs/operators/failover.md.
scope: portico

# Not `etcd3`. There, Debian 12's Patroni renews its lease without checking that it still holds it, so a
# primary that wakes from a freeze can take the lead back, and what its successor acknowledged is lost.
etcd:
  hosts: 10.0.0.21:2379,10.0.0.22:2379,10.0.0.23:2379

bootstrap:
  # Read once, when the cluster is made. Change these later with `patronictl edit-config`.
  dcs:
    # A commit waits for a standby, and only that standby may be promoted.
    synchronous_mode: true
    # With no standby left, commits go on waiting.
    synchronous_mode_strict: true

    # A silent primary is replaced after ttl - loop_wait seconds at the soonest. HAProxy must have cut it off
    # by then, so read haproxy.cfg before you shorten that.
    ttl: 20
    loop_wait: 2
    retry_timeout: 8
    # Replace a primary that crashed. Restarted in place, it would show commits that no standby has.
    primary_start_timeout: 0

    postgresql:
      # An old primary drops what only it has, and comes back as a standby.
      use_pg_rewind: true
      parameters:
        synchronous_commit: "on"
        max_connections: 200
        wal_keep_size: 1GB
        # A standby that stays away must not fill the primary's disk.
        max_slot_wal_keep_size: 10GB
        # How long commits wait for a standby that has gone silent, before the other takes its place.
        wal_sender_timeout: 10s
        wal_receiver_timeout: 10s
  initdb:
    - encoding: UTF8
    - locale: C.UTF-8
    - data-checksums

postgresql:
  bin_dir: /usr/lib/postgresql/15/bin
  data_dir: /var/lib/postgresql/portico
  pgpass: /var/lib/postgresql/portico.pgpass
  parameters:
    unix_socket_directories: /var/run/postgresql
  pg_hba:
    - local all postgres peer
    - host all all 10.0.0.0/24 scram-sha-256
    - host replication replicator 10.0.0.0/24 scram-sha-256

# If the postgres user may write to this device, a primary whose Patroni hangs is reset before it is replaced.
watchdog:
  mode: automatic
  device: /dev/watchdog
