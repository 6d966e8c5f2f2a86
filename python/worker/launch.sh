#!/bin/sh
# launch.sh FOLDER NUMBER PROGRAM [ARGUMENT...]
# Runs one worker and leaves its exit status in FOLDER, where a restarted Pipedeck finds it.
# Under Slurm, NUMBER is the word "array".
folder=$1
PIPEDECK_WORKER=$2
shift 2
[ "$PIPEDECK_WORKER" = array ] && PIPEDECK_WORKER=$SLURM_ARRAY_TASK_ID
export PIPEDECK_WORKER
status=$folder/$PIPEDECK_WORKER.exit

# The lab's code may print its own settings. Only built-in commands see the password, so no argument list has it.
hide_password() {
  trap '' TERM
  while IFS= read -r rest || [ -n "$rest" ]; do
    line=
    while [ -n "$DJ_PASS" ]; do
      case $rest in *"$DJ_PASS"*) ;; *) break ;; esac
      line=$line${rest%%"$DJ_PASS"*}'***'
      rest=${rest#*"$DJ_PASS"}
    done
    printf '%s\n' "$line$rest"
  done
}

{
  "$@" </dev/null
  echo $? >"$status"
} 2>&1 | hide_password

read -r code <"$status"
exit "${code:-1}"
