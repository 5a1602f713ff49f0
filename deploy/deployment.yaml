apiVersion: apps/v1
kind: Deployment
metadata:
  name: rasterd
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: rasterd
  strategy:
    rollingUpdate:
      maxUnavailable: 0
  template:
    metadata:
      labels:
        app.kubernetes.io/name: rasterd
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # The drain, the deadline of the last job, and a margin.
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: rasterd
          image: rasterd
          ports:
            - name: http
              containerPort: 3000
          env:
            # Endpoints are withdrawn a moment after SIGTERM, and requests come until then.
            - name: RASTERD_DRAIN_MS
              value: "5000"
            - name: RASTERD_API_KEYS
              valueFrom:
                secretKeyRef:
                  name: rasterd
                  key: api-keys
                  optional: true
            - name: RASTERD_URL_SECRET
              valueFrom:
                secretKeyRef:
                  name: rasterd
                  key: url-secret
                  optional: true
            - name: RASTERD_FETCH_PREFIXES
              valueFrom:
                configMapKeyRef:
                  name: rasterd
                  key: fetch-prefixes
                  optional: true
            - name: RASTERD_FILE_DIR
              value: /templates
          volumeMounts:
            - name: templates
              mountPath: /templates
              readOnly: true
            # Within /fonts, so that it hides none that the image has there.
            - name: fonts
              mountPath: /fonts/own
              readOnly: true
          # The CPU limit sets the number of workers, and the memory limit is the budget that they keep within.
          resources:
            requests:
              cpu: "1"
              memory: 1Gi
            limits:
              cpu: "2"
              memory: 1Gi
          readinessProbe:
            httpGet:
              path: /readyz
              port: http
            periodSeconds: 2
            timeoutSeconds: 2
          livenessProbe:
            httpGet:
              path: /healthz
              port: http
            initialDelaySeconds: 5
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
      # A ConfigMap holds 1 MiB. For more, put a persistentVolumeClaim in its place.
      volumes:
        - name: templates
          configMap:
            name: rasterd-templates
            optional: true
        - name: fonts
          configMap:
            name: rasterd-fonts
            optional: true
