# Makes a script of functions into a command with tasks. End the script with: task-five "$@"

source ///osh/byo-server.sh

task-five() {
  ### Runs the function or proc that the first argument names. --help and --list show the tasks.
  byo-maybe-run
  case ${1---help} in
    -h | --help)
      printf 'Usage: %s TASK [ARG...]\n\nTasks:\n' "$0"
      _task_five_list '  '
      ;;
    --list)
      _task_five_list ''
      ;;
    *)
      case $(type -t -- "$1" || true) in
        function | proc) "$@" ;;
        *)
          printf '%s\n' "$0: there is no task called '$1'; try --help" >&2
          exit 1
          ;;
      esac
      ;;
  esac
}

_task_five_list() {
  local name
  compgen -A function | while read -r name; do
    case $name in
      _* | task-five | byo-* | nq-* | log | die) ;;
      *) printf '%s%s\n' "$1" "$name" ;;
    esac
  done
}
