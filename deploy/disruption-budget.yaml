apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: rasterd
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: rasterd
