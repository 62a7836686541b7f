//! The `sudo-redirect` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "sudo-redirect",
    shellcheck: &[2024],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A redirect to a system file on a `sudo` command.

The shell opens the file, and it does not have the rights that `sudo` gives the command.

```bash faulty
sudo echo welcome >/etc/motd
```

Write instead:

```bash
echo welcome | sudo tee /etc/motd
```
";

pub fn sudo_redirect(cx: &mut Checker<'_>, redirect: &ast::Redirect, file: &str) {
    let system = ["/boot/", "/etc/", "/opt/", "/proc/", "/root/", "/sys/", "/usr/", "/var/"];
    if system.iter().any(|folder| file.starts_with(folder)) {
        cx.warn(
            Rule::SudoRedirect,
            redirect.range(),
            "the shell opens this file itself, without sudo",
        )
        .help("pipe the output to sudo tee");
    }
}
