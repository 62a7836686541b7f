//! `SystemHost`, as a program that embeds the interpreter uses it.

use std::fs::{self, File};
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use ysh_cli::SystemHost;
use ysh_runtime::{Budget, DiagnosticKind, Dialect, Interpreter};

/// An interpreter in a scratch folder, with its output in files there.
struct Embedded {
    shell: Interpreter,
    folder: tempfile::TempDir,
}

impl Embedded {
    fn new(dialect: Dialect) -> Self {
        Self::on(SystemHost::new().unwrap().stdin(File::open("/dev/null").unwrap()), dialect)
    }

    fn on(host: SystemHost, dialect: Dialect) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let log = |name| File::options().append(true).create(true).open(folder.path().join(name));
        let host = host.stdout(log(".out").unwrap()).stderr(log(".err").unwrap());
        let mut shell = Interpreter::new(dialect, host);
        shell.set("scratch", folder.path().to_str().unwrap()).unwrap();
        shell.run("setup", r#"cd "$scratch""#).unwrap();
        Self { shell, folder }
    }

    fn take(&self, name: &str) -> String {
        let path = self.folder.path().join(name);
        let text = fs::read_to_string(&path).unwrap();
        fs::write(path, "").unwrap();
        text
    }

    #[track_caller]
    fn output(&mut self, code: &str) -> String {
        let status = self.shell.run("test", code).unwrap();
        assert_eq!((status, self.take(".err").as_str()), (0, ""), "{code}");
        self.take(".out")
    }
}

fn programs_get_the_scripts_folder_descriptors_and_mask() {
    let before = std::env::current_dir().unwrap();
    let mut it = Embedded::new(Dialect::Osh);
    let code = "
        mkdir sub; cd sub; echo one > a; ls; echo *
        exec 3>three 4>four 5>five 6>six 7>seven 8>eight 9>nine
        sh -c 'for n in 3 4 5 6 7 8 9; do eval echo $n \\>\\&$n; done'
        cat three four five six seven eight nine | tr -d '\n'; echo
        echo named >> /dev/stdout
        sh -c 'echo x 2>/dev/null || echo closed >&2' 2>&1 >&-
        umask 077; echo > own; sh -c 'echo > theirs'
        yes | head -n 1; echo ${PIPESTATUS[0]} $(sh -c 'echo $0' sub)";
    assert_eq!(it.output(code), "a\na\n3456789\nnamed\nclosed\ny\n141 sub\n");
    for name in ["sub/own", "sub/theirs"] {
        let mode = fs::metadata(it.folder.path().join(name)).unwrap().permissions().mode();
        assert_eq!(mode & 0o777, 0o600, "{name}");
    }
    assert_eq!(std::env::current_dir().unwrap(), before);
}

fn other_children_are_left_to_their_owner() {
    let mut other = Command::new("sh").args(["-c", "exit 7"]).spawn().unwrap();
    let mut it = Embedded::new(Dialect::Osh);
    assert_eq!(it.output("sleep 0.1 | cat; wait; sh -c 'exit 3'; echo $?"), "3\n");
    assert_eq!(other.wait().unwrap().code(), Some(7));
}

fn the_process_is_not_the_scripts_to_change() {
    let refusals = [
        ("exec true", "exec would replace the embedding program"),
        ("ulimit -S -c 0", "limits belong to the embedding program"),
        ("trap 'echo x' TERM", "signals belong to the embedding program"),
        ("kill -s CONT $$", "signals belong to the embedding program"),
    ];
    for (code, reason) in refusals {
        let mut it = Embedded::new(Dialect::Osh);
        let error = it.shell.run("test", code).err().map(|error| error.message);
        let told = error.unwrap_or_default() + &it.take(".err");
        assert!(told.contains(reason), "{code}: {told}");
    }
}

fn subshells_work_with_one_thread() {
    let mut it = Embedded::new(Dialect::Osh);
    let code = "
        (cd /; pwd); for n in 1 2; do echo $n; done | while read n; do echo got $n; done
        cat <(echo sub); { sleep 0.01; echo late; } & wait $!
        (trap 'echo trapped' USR1; kill -USR1 $BASHPID; :)
        (exec 3>&1 4>&1 5>&1 6>&1; ./missing) 2>&1 | grep -c missing; (exec echo replaced)";
    assert_eq!(it.output(code), "/\ngot 1\ngot 2\nsub\nlate\ntrapped\n1\nreplaced\n");
    let mut it = Embedded::new(Dialect::Ysh);
    assert_eq!(it.output("each (:| a b |) { echo $_item }"), "a\nb\n");
}

fn time_ends_subshells_and_all_below_them() {
    for code in
        ["(while :; do :; done)", "sleep 600 & wait", "(sleep 600; :) & while :; do :; done"]
    {
        // Every process holds the pipe open, so its end shows that all of them are gone.
        let (mut reader, writer) = std::io::pipe().unwrap();
        let mut shell = Interpreter::new(Dialect::Osh, SystemHost::new().unwrap().stdout(writer));
        shell.set_budget(Budget::new().time(Duration::from_millis(200)));
        assert_eq!(shell.run("test", code).unwrap_err().kind, DiagnosticKind::TimedOut, "{code}");
        drop(shell);
        assert_eq!(std::io::copy(&mut reader, &mut std::io::sink()).unwrap(), 0);
    }
}

fn time_ends_every_kind_of_wait() {
    let waits = [
        "sleep 600",
        "builtin sleep 600",
        "sleep 600 | sleep 600",
        "echo $(sleep 600) > reached",
        "echo $(< /dev/stdin) > reached",
        "read line",
        "sh -c 'trap \"\" TERM; sleep 600; :' || true",
    ];
    for code in waits {
        let (reader, mut writer) = std::io::pipe().unwrap();
        writer.write_all(b"no newline").unwrap();
        let mut it = Embedded::on(SystemHost::new().unwrap().stdin(reader), Dialect::Osh);
        it.shell.set_budget(Budget::new().time(Duration::from_millis(100)));
        let error = it.shell.run("test", format!("{code}; echo after")).unwrap_err();
        assert_eq!((error.kind, error.status), (DiagnosticKind::TimedOut, 124), "{code}");
        assert_eq!((it.take(".out"), it.take(".err")), Default::default(), "{code}");
        assert!(!it.folder.path().join("reached").exists(), "{code}");
        it.shell.set_budget(Budget::new().time(Duration::from_secs(600)));
        assert_eq!(it.output("sleep 0.03 | cat; builtin sleep 0.03; echo usable"), "usable\n");
    }
}

fn a_handle_stops_a_running_program() {
    let (mut reader, writer) = std::io::pipe().unwrap();
    let mut shell = Interpreter::new(Dialect::Ysh, SystemHost::new().unwrap().stdout(writer));
    let handle = shell.stop_handle();
    let watcher = thread::spawn(move || {
        std::io::Read::read_exact(&mut reader, &mut [0]).unwrap();
        handle.stop();
    });
    let error = shell.run("test", "try { sh -c 'echo; exec sleep 600' }").unwrap_err();
    assert_eq!(error.kind, DiagnosticKind::Stopped);
    watcher.join().unwrap();
}

fn threads_run_programs_and_are_refused_subshells() {
    let (_alive, end) = mpsc::channel::<()>();
    thread::spawn(move || end.recv());
    let workers = [0, 1, 2].map(|number| {
        thread::spawn(move || {
            let mut it = Embedded::new(Dialect::Ysh);
            let code = format!("echo {number} > own; for _ in (0 ..< 5) {{ cat own | tr -d x }}");
            assert_eq!(it.output(&code), format!("{number}\n").repeat(5));
            let code = "echo 2 | sort | read --raw-line; echo $(expr $_reply + 1)";
            assert_eq!(it.output(code), "3\n");
        })
    });
    workers.into_iter().for_each(|worker| worker.join().unwrap());
    let error = Embedded::new(Dialect::Ysh).shell.run("test", "forkwait { true }").unwrap_err();
    assert_eq!(error.kind, DiagnosticKind::NotPermitted);
    assert!(error.message.contains("a subshell needs fork"), "{error}");
}

fn main() {
    programs_get_the_scripts_folder_descriptors_and_mask();
    other_children_are_left_to_their_owner();
    the_process_is_not_the_scripts_to_change();
    time_ends_every_kind_of_wait();
    if cfg!(target_os = "linux") {
        subshells_work_with_one_thread();
        time_ends_subshells_and_all_below_them();
    }
    a_handle_stops_a_running_program();
    threads_run_programs_and_are_refused_subshells();
}
