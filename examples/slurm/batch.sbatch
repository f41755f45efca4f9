#!/bin/sh
# Runs hxsql batch as a job array, in which each task takes one shard:
#
#   sbatch --array=0-63 batch.sbatch fit.sql /data/ticks -o /data/fits
#
# hxsql must be on the PATH of every node, and both folders on shared storage.
# Submit it again to finish whatever failed or ran out of time. To repeat single
# tasks, give their indices and the first array's size:
#
#   sbatch --array=5,17 batch.sbatch fit.sql /data/ticks -o /data/fits --shards 64

#SBATCH --job-name=hxsql
#SBATCH --array=0-3
#SBATCH --cpus-per-task=1
#SBATCH --mem=2G
#SBATCH --time=1:00:00
#SBATCH --requeue
#SBATCH --output=hxsql-%A-%a.log

exec hxsql batch "$@"
