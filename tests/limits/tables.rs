//! Tables stream: far more goes through `table` than fits under its cap on memory.

use super::{is_refused, run, works};
use crate::support::{Outcome, YSH};

/// Pipes 48 MB of rows to `consumer`, under a cap of 24 MiB on the shell's data.
fn through(header: &str, row: &str, consumer: &str) -> Outcome {
    let row = row.replace("LONG", &"x".repeat(2000));
    let rows = format!("{{ echo '{header}'; yes '{row}' | head -n 24000 }}");
    run(YSH, &[], &format!("ulimit -d 24576\n{rows} | {consumer}"))
}

#[test]
fn streaming_actions_use_constant_memory() {
    for consumer in [
        "table cat | table head 99999 | table where [n > 0] | table pick text n | table set (m=^[n]) |
           table group text (n=^[len(m) + sum(m) + min(m) + max(m)], mean=^[mean(m)]) |
           for row in (io.rows()) { if (row.n === 48002) { echo ok } }",
        "for row in (io.rows()) { var last = row }; echo ok",
    ] {
        assert_eq!(works(&through("n,text", "1,LONG", consumer)), Ok(()), "{consumer}");
    }
}

#[test]
fn an_array_of_json_streams_too() {
    let consumer = "{ cat; echo '{}]' } | table cat --to tsv8 >/dev/null; echo ok";
    assert_eq!(works(&through("[", r#"{"text":"LONG"},"#, consumer)), Ok(()));
}

#[test]
fn a_sort_that_does_not_fit_says_so() {
    let outcome = through("n,text", "1,LONG", "table sort n");
    assert!(outcome.status != 0 && outcome.stderr.contains("memory"), "{:.300}", outcome.stderr);
}

#[test]
fn an_endless_cell_or_row_is_refused() {
    for input in [r#"{ write a,b '1,"'; yes }"#, r"{ echo a,b; yes , | tr -d u'\n' }"] {
        is_refused(&run(YSH, &[], &format!("{input} | table cat"))).unwrap();
    }
}
