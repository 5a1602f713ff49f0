apiVersion: v1
kind: Service
metadata:
  name: rasterd
spec:
  selector:
    app.kubernetes.io/name: rasterd
  ports:
    - name: http
      port: 80
      targetPort: http
