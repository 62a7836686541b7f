//! Lines up the comments that end neighbouring lines.

/// A comment after code, by its offsets in the output.
pub(super) struct Trailing {
    /// Where the code before it starts, after the indentation.
    pub code: usize,
    pub comment: usize,
    pub indent: usize,
}

/// `text` with each run of such comments moved out to the column of the farthest.
pub(super) fn comments(text: &[u8], comments: &[Trailing]) -> Vec<u8> {
    let width = |it: &Trailing| String::from_utf8_lossy(&text[it.code..it.comment]).chars().count();
    let are_neighbours = |above: &Trailing, below: &Trailing| {
        above.indent == below.indent
            && memchr::memchr_iter(b'\n', &text[above.code..below.comment]).count() == 1
    };
    let (mut aligned, mut copied) = (Vec::with_capacity(text.len()), 0);
    for run in comments.chunk_by(are_neighbours) {
        let column = run.iter().map(width).max().unwrap_or(0);
        for trailing in run {
            aligned.extend_from_slice(&text[copied..trailing.comment]);
            aligned.resize(aligned.len() + column - width(trailing), b' ');
            copied = trailing.comment;
        }
    }
    aligned.extend_from_slice(&text[copied..]);
    aligned
}
