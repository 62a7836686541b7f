//! Tables on a terminal.

use super::terminal::Terminal;
use crate::support::{Sandbox, YSH};

#[test]
fn a_table_is_aligned_to_the_window() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", format!("note,size\n日本,5\n{},1200\n", "long ".repeat(40)));
    let mut terminal = Terminal::start(&sandbox, YSH);
    terminal.resize(30).run("table cat <t.csv");
    terminal.expect(concat!(
        "\nnote                      size",
        "\n日本                         5",
        "\nlong long long long lon…  1200\nysh %>"
    ));
}
