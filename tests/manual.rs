//! Runs the examples of the README and the manual. Each `# =>` gives a line that its block prints.

use std::fs;

use crate::support::{OSH, Sandbox, YSH, has_tool, in_repository, promised};

/// The blocks fenced as `language`, each with the number of its first line.
fn blocks(page: &str, language: &str) -> Vec<(usize, String)> {
    let (mut lines, mut found) = ((1..).zip(page.lines()), Vec::new());
    while let Some((number, _)) = lines.find(|(_, line)| line.strip_prefix("```") == Some(language))
    {
        let body = lines.by_ref().map(|(_, line)| line).take_while(|line| *line != "```");
        found.push((number, body.flat_map(|line| [line, "\n"]).collect()));
    }
    found
}

#[test]
fn the_examples_in_the_manual_print_what_they_say() {
    let (mut faults, mut count) = (Vec::new(), 0);
    for entry in fs::read_dir(in_repository("docs")).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_none_or(|extension| extension != "md") {
            continue;
        }
        // The blocks of a page share a folder, so that one can use the files of another.
        let (page, sandbox) = (fs::read_to_string(&path).unwrap(), Sandbox::new());
        for (language, shell) in [("ysh", YSH), ("osh", OSH)] {
            for (line, code) in blocks(&page, language) {
                let outcome = sandbox.write("example", &code).run(shell, &["example"]);
                if outcome.status != 0 || outcome.stdout != promised(&code) {
                    faults.push(format!("{}:{line}: {outcome:?}", path.display()));
                }
                count += 1;
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(count > 10, "only {count} examples were found");
}

#[test]
fn the_manual_hands_a_block_to_gnu_parallel() {
    if !has_tool("/usr/bin/parallel") {
        return;
    }
    let page = fs::read_to_string(in_repository("docs/parallel.md")).unwrap();
    let code = &blocks(&page, "ysh parallel")[0].1;
    let folder = std::path::Path::new(YSH).parent().unwrap().display();
    let script = format!("setglobal ENV.PATH = \"{folder}:$[ENV.PATH]\"\n{code}");
    let outcome = Sandbox::new().write("example", &script).run(YSH, &["example"]);
    assert_eq!(outcome.stdout, promised(code), "{outcome:?}");
}

#[test]
fn the_readme_lists_every_page() {
    let readme = fs::read_to_string(in_repository("README.md")).unwrap();
    for entry in fs::read_dir(in_repository("docs")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        assert!(!name.ends_with(".md") || readme.contains(&format!("(docs/{name})")), "{name}");
    }
}

#[test]
fn the_readme_shows_its_example_and_what_it_prints() {
    let readme = fs::read_to_string(in_repository("README.md")).unwrap();
    let [script, log] =
        ["failures.ysh", "access.log"].map(|name| in_repository("docs/examples").join(name));
    assert_eq!(blocks(&readme, "ysh")[0].1, fs::read_to_string(&script).unwrap());
    let outcome = Sandbox::new().run(YSH, &[script.to_str().unwrap(), log.to_str().unwrap()]);
    assert_eq!(outcome.stdout, blocks(&readme, "text")[0].1);
}
