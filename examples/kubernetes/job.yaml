# Runs hxsql batch as an Indexed Job, in which each pod takes one shard.
# Set the image (see Dockerfile) and the claim, which all pods mount at once.
apiVersion: batch/v1
kind: Job
metadata:
  name: hxsql
spec:
  completionMode: Indexed
  completions: 8 # keep equal to --shards below
  parallelism: 4
  backoffLimitPerIndex: 2 # a shard that keeps failing does not stop the others
  template:
    spec:
      restartPolicy: Never
      securityContext:
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        fsGroupChangePolicy: OnRootMismatch
      containers:
        - name: hxsql
          image: hxsql:latest
          imagePullPolicy: IfNotPresent
          workingDir: /data
          command: [hxsql, batch, fit.sql, ticks, -o, fits, --shards, "8"]
          resources:
            limits: {cpu: "2", memory: 4Gi}
          volumeMounts:
            - {name: data, mountPath: /data}
      volumes:
        - name: data
          persistentVolumeClaim: {claimName: ticks}
