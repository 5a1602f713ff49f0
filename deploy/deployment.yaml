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
