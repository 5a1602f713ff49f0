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
      RASTERD_URL_SECRET: ${RASTERD_URL_SECRET:-}
      RASTERD_FETCH_PREFIXES: ${RASTERD_FETCH_PREFIXES:-}
      RASTERD_FILE_DIR: /templates
      RASTERD_STOP_TIMEOUT_MS: "30000"
    # Set TEMPLATES and FONTS to the absolute paths of your folders. Otherwise these are empty volumes.
    volumes:
      - ${TEMPLATES:-templates}:/templates:ro
      - ${FONTS:-fonts}:/fonts/own:ro
    cpus: 2
    # The service keeps within this by itself.
    mem_limit: 1g
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    # The deadline of the last job, and a margin.
    stop_grace_period: 40s
    restart: unless-stopped

volumes:
  templates:
  fonts:
