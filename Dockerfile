# Any Debian image that has Node and npm will do as the base.
ARG BASE=node:26-slim

FROM ${BASE} AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts --no-audit --no-fund && rm -r dist/types

FROM ${BASE}
# true adds the whole of Noto Sans CJK, which has the rare characters too.
ARG CJK=false
RUN mkdir -p /fonts/own /templates && case "$CJK" in \
      false) ;; \
      true) apt-get update && apt-get install -y --no-install-recommends fonts-noto-cjk \
        && mv /usr/share/fonts/opentype/noto/NotoSansCJK-*.ttc /fonts \
        && cp /usr/share/doc/fonts-noto-cjk/copyright /fonts \
        && apt-get purge -y fonts-noto-cjk && rm -r /var/lib/apt/lists/* ;; \
      *) echo "CJK must be true or false." && false ;; \
    esac
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/package.json /app/LICENSE ./
COPY --from=build /app/examples examples
# With an arena for each thread, glibc holds some 50 MB more.
ENV MALLOC_ARENA_MAX=2 NODE_ENV=production HOST=0.0.0.0 PORT=3000 RASTERD_FONT_DIR=/fonts
# A number, so that Kubernetes can tell that it is not root.
USER 1000:1000
EXPOSE 3000
HEALTHCHECK --interval=30s --timeout=5s --start-period=10s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/healthz`).then((answer) => process.exit(answer.ok ? 0 : 1))"]
# With no shell between, SIGTERM reaches the service.
ENTRYPOINT ["node", "/app/dist/cli.js"]
CMD ["serve"]
