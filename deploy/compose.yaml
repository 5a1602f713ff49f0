services:
  rasterd:
    build:
      context: ..
      args:
        CJK: "false"
    image: rasterd
    ports:
      - "127.0.0.1:3000:3000"
    environment:
      RASTERD_API_KEYS: ${RASTERD_API_KEYS:-}
      RASTERD_STOP_TIMEOUT_MS: "30000"
    cpus: 2
    # The service keeps within this by itself.
    mem_limit: 1g
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    # The deadline of the last job, and a margin.
    stop_grace_period: 40s
    restart: unless-stopped
