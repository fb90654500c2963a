#!/usr/bin/env bash
# Fits every experiment under a folder as a Slurm job array. Run it yourself, not through sbatch:
#
#   macros/slurm_fit.sh /data/lab [keys of fit, such as --fdr 0.01]
#
# An experiment is a folder, at any depth, that holds suite2p/ and stimlog.csv. Its results go to fit/ beside them.
# Run it again after any interruption: it submits only what is unfinished.
# Edit these for your cluster, or set SBATCH_PARTITION, SBATCH_ACCOUNT, SBATCH_TIMELIMIT or SBATCH_MEM_PER_NODE.
#SBATCH --time=01:00:00
#SBATCH --cpus-per-task=2
#SBATCH --mem=8G
set -euo pipefail

most_tasks=1000 # Slurm refuses a larger array unless the site has raised MaxArraySize

fail() {
  echo "slurm_fit: $1" >&2
  exit 2
}

# A fit saves summary.json last, and the marker is there only if it was killed while saving.
is_finished() {
  [ -f "$1/fit/summary.json" ] && [ ! -e "$1/fit/INCOMPLETE-RESULTS.txt" ]
}

# On a compute node: fits the experiment that this task's number picks from the list.
run_task() {
  local activestim=$1 list=$2 experiment megabytes cores=${SLURM_CPUS_PER_TASK:-1}
  shift 2
  experiment=$(sed -n "${SLURM_ARRAY_TASK_ID}p" "$list")
  [ -n "$experiment" ] || fail "$list has no line $SLURM_ARRAY_TASK_ID."
  if is_finished "$experiment"; then
    echo "Already finished: $experiment"
    return
  fi
  echo "Fitting $experiment"
  # Java and OpenBLAS would otherwise size themselves for the whole node.
  megabytes=${SLURM_MEM_PER_NODE:-$((${SLURM_MEM_PER_CPU:-0} * cores))}
  if [ "$megabytes" -gt 0 ]; then export ACTIVESTIM_MEMORY=$((megabytes * 3 / 4))m; fi
  export OPENBLAS_NUM_THREADS=$cores
  export ACTIVESTIM_JAVA_OPTIONS="-XX:ActiveProcessorCount=$cores ${ACTIVESTIM_JAVA_OPTIONS:-}"
  exec "$activestim" fit --suite2p "$experiment/suite2p" --stimlog "$experiment/stimlog.csv" \
    --out "$experiment/fit" --overwrite "$@"
}

submit() {
  local data activestim name queued batch job suite2p experiment finished=0 todo=()
  [ -d "${1:-}" ] || fail "give the folder that holds the experiments: $0 FOLDER [keys of fit]"
  data=$(CDPATH='' cd -P -- "$1" && pwd)
  shift
  activestim=$(CDPATH='' cd -P -- "$(dirname "$0")/.." && pwd)/activestim
  [ -x "$activestim" ] || fail "$activestim was not found. Run this from macros/ in ActiveStim's shell archive or a clone, not through sbatch."
  command -v sbatch >/dev/null || fail "sbatch was not found. Run this on the cluster's login node."

  # Named after the folder, so that a second array cannot start on it while the first is at work.
  name=activestim-$(printf %s "$data" | cksum | cut -d ' ' -f 1)
  queued=$(squeue --noheader --name "$name" --format %F)
  [ -z "$queued" ] || fail "job ${queued%%$'\n'*} is still at work on $data. Wait for it, or stop it with scancel."

  while IFS= read -r -d '' suite2p; do
    experiment=${suite2p%/suite2p}
    if [[ $experiment == *$'\n'* ]]; then
      echo "Left out, for a line break in its name: $experiment" >&2
    elif [ ! -f "$experiment/stimlog.csv" ]; then
      echo "Left out, for lack of stimlog.csv: $experiment" >&2
    elif is_finished "$experiment"; then
      finished=$((finished + 1))
    else
      todo+=("$experiment")
    fi
  done < <(find -L "$data" -type d -name suite2p -prune -print0 | sort -z)
  if [ ${#todo[@]} -eq 0 ]; then
    [ "$finished" -gt 0 ] || fail "no folder under $data holds both suite2p/ and stimlog.csv."
    echo "Nothing to submit: $finished finished."
    return
  fi

  "$activestim" --version # builds here if need be, since compute nodes often have no network

  # Each array keeps its own list, so that a task's number means the same experiment whatever changes later.
  mkdir -p "$data/activestim-jobs"
  batch=$(mktemp -d "$data/activestim-jobs/$(date +%Y-%m-%d_%H%M)_XXXXXX")
  chmod "$(umask -S)" "$batch"
  printf '%s\n' "${todo[@]:0:most_tasks}" >"$batch/experiments.txt"
  local count=$((${#todo[@]} < most_tasks ? ${#todo[@]} : most_tasks))
  job=$(sbatch --parsable --job-name="$name" --array="1-$count" --output="${batch//%/%%}/%a.log" --open-mode=append \
    "$0" --task "$activestim" "$batch/experiments.txt" "$@")
  echo "Job ${job%%;*}: $count submitted, $finished finished before. Their list and logs are in $batch"
  [ "$count" -eq ${#todo[@]} ] || echo "$((${#todo[@]} - count)) more did not fit in one array. Run this again when it ends."
}

if [ "${1:-}" = --task ]; then
  shift
  run_task "$@"
else
  submit "$@"
fi
