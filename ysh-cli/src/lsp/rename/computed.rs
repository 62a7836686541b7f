//! Traces each computed name back to the text that it may be made of.

use std::collections::HashSet;

use ysh_syntax::TextRange;

use super::facts::{Origin, Reading, Space};
use super::program::Program;
use super::scopes::Target;
use super::spelling::{Pattern, Spelling};
use crate::lsp::Refusal;

/// Why a computed name may be the old one or the new.
enum Evidence {
    Text(usize, TextRange),
    Outside,
}

struct Tracer<'a> {
    program: &'a Program<'a>,
    target: &'a Target<'a>,
    seen: HashSet<(Reading, Origin, Option<usize>)>,
}

pub(super) fn check(program: &Program<'_>, target: &Target<'_>) -> Result<(), Refusal> {
    let mut tracer = Tracer { program, target, seen: HashSet::new() };
    for &file in &target.company {
        for sink in &program.facts(file).sinks {
            let range = sink.text.range;
            if !target.spaces.contains(&space_of(sink.reading))
                || !program.is_code(&target.company, &sink.setting)
                || !target.is_visible(program, file, &sink.setting, range)
            {
                continue;
            }
            let source = match tracer.trace(sink.reading, file, &sink.text) {
                None => continue,
                Some(Evidence::Outside) => "from the script's arguments or input".to_owned(),
                Some(Evidence::Text(file, range)) => {
                    format!("that may come from the text at {}", program.describe(file, range))
                }
            };
            return Err(program.refuse(file, range, &format!("computes a name {source}")));
        }
    }
    Ok(())
}

fn space_of(reading: Reading) -> Space {
    match reading {
        Reading::Name(space) => space,
        Reading::Query => Space::Command,
        Reading::Operand | Reading::Word => Space::Variable,
    }
}

impl<'a> Tracer<'a> {
    fn trace(&mut self, reading: Reading, file: usize, text: &'a Spelling) -> Option<Evidence> {
        let is_strict = matches!(reading, Reading::Name(_));
        let names = [self.program.names.old, self.program.names.new];
        let mut queue = vec![(file, text)];
        while let Some((file, text)) = queue.pop() {
            for piece in text.pieces(space_of(reading)) {
                let (bytes, range) = (&text.bytes[piece.clone()], text.place(piece.clone()));
                let pattern = Pattern::new(bytes);
                let is_passed_on =
                    pattern.is_only_holes() && (pattern.holes.len() == 1 || !is_strict);
                let before = &text.bytes[..piece.start];
                let is_name =
                    reading != Reading::Word || before.ends_with(b"$") || before.ends_with(b"${");
                // `${name^^}` and the like change case on the way.
                let matches = |name: &&str| {
                    pattern.may_be(name) || is_strict && bytes.eq_ignore_ascii_case(name.as_bytes())
                };
                if is_name
                    && !is_passed_on
                    && names.iter().any(matches)
                    && !self.is_code(file, range)
                {
                    return Some(Evidence::Text(file, text.range));
                }
                for &hole in pattern.holes.iter().filter(|_| is_passed_on || !is_name) {
                    match self.program.facts(file).holes.get(hole) {
                        Some(Origin::Outside) if is_strict => return Some(Evidence::Outside),
                        Some(origin) => queue.extend(self.values(reading, file, origin)),
                        None => {}
                    }
                }
            }
        }
        None
    }

    /// Whether the text is a site, which the rename already accounts for.
    fn is_code(&self, file: usize, range: TextRange) -> bool {
        let mut sites = self.program.facts(file).sites.iter();
        sites.any(|it| it.range == range && self.program.is_code(&self.target.company, &it.setting))
    }

    /// The text that may become the value of `origin`, unless that has been traced.
    fn values(
        &mut self,
        reading: Reading,
        from: usize,
        origin: &Origin,
    ) -> Vec<(usize, &'a Spelling)> {
        let (program, company) = (self.program, &self.target.company);
        let only_in = matches!(origin, Origin::Several(_)).then_some(from);
        if !self.seen.insert((reading, origin.clone(), only_in)) {
            return Vec::new();
        }
        let reaches = |destination: &Origin| match (destination, origin) {
            (Origin::Argument(callee, passed), Origin::Argument(function, used)) => {
                callee == function && passed.start() <= used.end() && used.start() <= passed.end()
            }
            _ => destination == origin,
        };
        let files = company.iter().filter(|&&file| only_in.is_none_or(|only| only == file));
        let flows =
            files.flat_map(|&file| program.facts(file).flows.iter().map(move |it| (file, it)));
        flows.filter(|(_, flow)| reaches(&flow.0)).map(|(file, flow)| (file, &flow.1)).collect()
    }
}
