#!/usr/bin/env bash
# Starts a two-node Slurm of its own on loopback, submits a film, requeues a task while it renders, and compares the
# result with a local render. It touches no other cluster. usage: slurm.sh PROGRAM
set -euo pipefail
beltrace=$(realpath "$1")
scratch=$(mktemp -d)
daemons=()
PATH=$PATH:/usr/sbin
export SLURM_CONF=$scratch/slurm.conf
unset "${!SBATCH_@}" SLURM_CONF_SERVER SLURM_CLUSTERS SLURM_JOB_ID

finish() {
  local status=$?
  if ((status != 0)); then tail -n 15 "$scratch"/*.log "$scratch"/*/beltrace-jobs/*/*.log >&2 || true; fi
  if ((${#daemons[@]} > 1)); then timeout 10 scancel --user "$(id -un)" || true; fi
  if ((${#daemons[@]} > 0)); then kill "${daemons[@]}" || true; fi
  wait
  rm -rf "$scratch"
  exit "$status"
}
trap finish EXIT

# await COMMAND...: for up to three minutes.
await() {
  for _ in $(seq 1800); do
    if "$@" >/dev/null 2>&1; then return; fi
    sleep 0.1
  done
  echo "Gave up waiting for: $*" >&2
  return 1
}

start_cluster() {
  local host port node
  host=$(hostname -s)
  port=$((20000 + RANDOM % 10000))
  chmod 755 "$scratch"
  mkdir state n1 n2
  (umask 077 && head -c 128 /dev/urandom >munge.key)
  cat >slurm.conf <<END
ClusterName=beltrace
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=$port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$scratch/munge.socket,cred_expire=5
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/%n
SlurmctldPidFile=$scratch/controller.pid
SlurmdPidFile=$scratch/%n.pid
SlurmctldLogFile=$scratch/controller.log
SlurmdLogFile=$scratch/%n.log
ProctrackType=proctrack/pgid
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=n1 NodeHostname=$host NodeAddr=127.0.0.1 Port=$((port + 1)) CPUs=1
NodeName=n2 NodeHostname=$host NodeAddr=127.0.0.1 Port=$((port + 2)) CPUs=1
PartitionName=test Nodes=n1,n2 Default=YES State=UP
END
  munged --foreground --force --key-file="$scratch/munge.key" --socket="$scratch/munge.socket" --pid-file="$scratch/munge.pid" \
    --seed-file="$scratch/munge.seed" 2>munge.log &
  daemons+=($!)
  await test -S munge.socket
  slurmctld -D -c 2>/dev/null &
  daemons+=($!)
  for node in n1 n2; do
    slurmd -D -N $node 2>/dev/null &
    daemons+=($!)
  done
  await nodes_idle
  [[ $(ss -Hltn "( sport >= :$port and sport <= :$((port + 2)) )" | awk '{ sub(/:[0-9]+$/, "", $4); print $4 }' | sort -u) == 127.0.0.1 ]]
}

nodes_idle() { [[ $(sinfo -h -t idle -o %D) == 2 ]]; }
queue_empty() { [[ -z $(squeue -h) ]]; }
is_rendering() { grep -E 'Progress: [1-9]' "$folder"/beltrace-jobs/*/"render-$1.log"; }

cd "$scratch"
start_cluster
cat >film.yaml <<'END'
image: {size: [161, 121]}
render: {samples: 256}
animation: {frames: 6, fps: 6}
objects: [{type: belts, deform: {type: spin, angle: 720*time}}]
audio: {file: tone.wav}
subtitles: [{text: Six belts, from: 0, to: 1}]
END
ffmpeg -v error -f lavfi -i sine=d=2 tone.wav
folder="$scratch/it's 100%j \"\$HOME\""
"$beltrace" render film.yaml -q -o 'local/##.exr'

mapfile -t jobs < <("$beltrace" submit film.yaml -o "$folder/##.exr" --video "$folder/film.mp4" --chunk-size 2 --max-running 2 --threads 1 -- --comment=test)
cp film.yaml original.yaml
mv tone.wav later.wav
echo 'camera: {zoom: 2}' >>film.yaml # An edit that must not reach the film.
await is_rendering "${jobs[0]}_1"
scontrol requeue "${jobs[0]}_1"
await queue_empty

scontrol show job "${jobs[0]}_1" | grep 'Restarts=1' >/dev/null
scontrol show job "${jobs[1]}" | grep 'JobState=COMPLETED' >/dev/null
[[ $(squeue -h -t all -r -o %N | sort -u | xargs) == 'n1 n2' ]]
ln -s "$folder" farm
oiiotool --frames 1-6 --fail 0 'local/@@.exr' 'farm/@@.exr' --diff >/dev/null
[[ $(ffprobe -v error -count_frames -select_streams v -show_entries stream=nb_read_frames -of csv=p=0 farm/film.mp4) == 6 ]]
[[ $(ffprobe -v error -show_entries stream=codec_type -of csv=p=0 farm/film.mp4 | xargs) == 'video audio subtitle' ]]

mv later.wav tone.wav
rm farm/04.exr
untouched=$(stat -c %y farm/03.exr)
"$beltrace" submit original.yaml -o "$folder/##.exr" 2>&1 | grep 'Submitted 1 frame;'
await queue_empty
"$beltrace" verify original.yaml -o "$folder/##.exr"
[[ $(stat -c %y farm/03.exr) == "$untouched" ]]
echo "slurm: 1 passed, 0 failed"
