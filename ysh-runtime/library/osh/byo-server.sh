# Lets a test runner find and run the tests of a script: the functions and procs named test-*.
# The runner puts its request in the environment:
#
#   BYO_COMMAND=detect                     lists the other requests, and exits with status 66
#   BYO_COMMAND=list-tests                 lists the tests
#   BYO_COMMAND=run-test BYO_ARG=test-one  runs one, and exits with its status

byo-maybe-run() {
  ### Answers the request in BYO_COMMAND and exits. With no request, it does nothing.
  local request name
  request=$(printenv BYO_COMMAND || true)
  case $request in
    '')
      return 0
      ;;
    detect)
      printf '%s\n' list-tests run-test
      exit 66
      ;;
    list-tests)
      compgen -A function test- || true
      exit 0
      ;;
    run-test)
      name=$(printenv BYO_ARG || true)
      case $(type -t -- "$name" || true) in
        function | proc) ;;
        *) _byo_refuse "BYO_ARG should name a test, got '$name'" ;;
      esac
      "$name"
      exit $?
      ;;
    *)
      _byo_refuse "BYO_COMMAND should be detect, list-tests or run-test, got '$request'"
      ;;
  esac
}

byo-must-run() {
  ### Like byo-maybe-run, but it is an error if there is no request.
  byo-maybe-run
  _byo_refuse 'expected a request in BYO_COMMAND, such as list-tests'
}

_byo_refuse() {
  printf '%s\n' "$0: $1" >&2
  exit 1
}
