//! The `sudo-redirect` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "sudo-redirect",
    shellcheck: &[2024],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Redirects(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A redirect to a system file on a `sudo` command.

The shell opens the file, and it does not have the rights that `sudo` gives the command. Other files
are reported only when the rule is selected.

```bash faulty
sudo echo welcome >/etc/motd
```

Write instead:

```bash
echo welcome | sudo tee /etc/motd
```
";

const SYSTEM: &[&str] =
    &["/boot/", "/etc/", "/opt/", "/proc/", "/root/", "/sys/", "/usr/", "/var/"];

fn check(cx: &mut Checker<'_>, redirects: &Redirects<'_>) -> Option<()> {
    redirects.call.filter(|call| is_among(call.program(), "sudo doas run0"))?;
    for redirect in &redirects.list {
        let (op, file) = (redirect.op()?, cx.spell(&redirect.target()?).text);
        let is_file = matches!(
            op,
            RedirectOp::Read | RedirectOp::Write | RedirectOp::Append | RedirectOp::WriteBoth
        );
        if is_file && !file.starts_with("/dev/") && descriptors(redirect) != [2] {
            let is_likely =
                op != RedirectOp::Read && SYSTEM.iter().any(|folder| file.starts_with(folder));
            let help = if op == RedirectOp::Read {
                "pipe the file from sudo cat"
            } else {
                "pipe the output to sudo tee"
            };
            cx.warn_or_doubt(
                Rule::SudoRedirect,
                is_likely,
                redirect.range(),
                "the shell opens this file itself, without sudo",
            )
            .help(help);
        }
    }
    None
}
