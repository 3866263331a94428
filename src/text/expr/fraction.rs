//! Fractions printed over a bar, as MATLAB, Octave, python-control, Scilab, SymPy, Maple and Maxima print them.
//!
//! The text is taken as a grid of characters. The longest bar lies on the baseline. What stands above and below each
//! bar on that line is read in the same way, and what stands just above the end of an operand is its exponent.
//! Anything else in the grid makes the layout unreadable. The result is one line, with LaTeX's `\frac`.

use std::ops::Range;

use super::characters::is_space;
use super::decoration::{after_prompt, split_assignment};
use super::list::is_number;

/// No program prints a larger fraction. The limit on rows also bounds the recursion.
pub(crate) const MOST_ROWS: usize = 15;
pub(crate) const LONGEST_ROW: usize = 1 << 14;

/// These have no meaning but that of a bar.
const RULES: &str = "─━═╌┄⎯‾¯⎺⎻⎼⎽▁▔";

/// The pieces of a tall bracket count only on the baseline.
const BLANKS: &str = " ⎛⎜⎝⎞⎟⎠";

/// What control tools print around a transfer function.
const CAPTIONS: &str = "Continuous-time |Discrete-time |Sample time:|Sampling time:|Transfer function|Zero/pole/gain|\
    Model Properties|Name: |<TransferFunction>|Inputs (|Outputs (";

pub(crate) fn is_caption(line: &str) -> bool {
    let line = line.trim_matches(is_space);
    CAPTIONS.split('|').any(|caption| line.starts_with(caption))
        || line.contains(" rational]")
        || line.strip_prefix("dt = ").is_some_and(|step| step == "True" || is_number(step))
}

/// Whether a line has a bar that cannot be a sign.
pub(crate) fn has_long_bar(line: &str) -> bool {
    ["---", "___", "===", "~~~"].iter().any(|bar| line.contains(bar))
        || ["--", "__"].contains(&line.trim_matches(is_space))
        || !line.is_ascii() && line.contains(|c| RULES.contains(c))
}

/// The text on one line, if it is laid out as a fraction.
pub(super) fn on_one_line(text: &str) -> Option<String> {
    let is_filler = |line: &str| after_prompt(line.trim_matches(is_space)).is_empty() || is_caption(line);
    if text.len() > MOST_ROWS * LONGEST_ROW || !text.contains('\n') {
        return None;
    }
    let rows: Vec<&str> = text.lines().filter(|line| !is_filler(line)).collect();
    match split_assignment(rows.first()?.trim_matches(is_space)) {
        // MATLAB names its result on a line of its own. If the name recurs, this is an equation.
        Some((name, "")) => read_rows(&rows[1..]).map(|line| {
            if line.replace("\\frac", "").contains(name) { format!("{name} = {line}") } else { line }
        }),
        _ => read_rows(&rows),
    }
}

/// [`on_one_line`] for the rows of the fraction alone.
pub(crate) fn read_rows(rows: &[&str]) -> Option<String> {
    if !(3..=MOST_ROWS).contains(&rows.len()) || rows.iter().any(|row| row.len() > LONGEST_ROW) {
        return None;
    }
    let (grid, columns) = Grid::new(rows);
    grid.longest_bar(&(0..rows.len()), &columns)?;
    grid.read(0..rows.len(), columns, usize::MAX)
}

/// Whether some rows have a bar with text above and below it.
pub(crate) fn has_bar(rows: &[&str]) -> bool {
    let (grid, columns) = Grid::new(rows);
    rows.len() > 2 && grid.longest_bar(&(0..rows.len()), &columns).is_some()
}

struct Grid(Vec<Vec<char>>);

impl Grid {
    /// The grid and its columns.
    fn new(rows: &[&str]) -> (Self, Range<usize>) {
        let cells = |row: &&str| {
            // Octave labels the bar with its output, as in "y1:".
            let is_label = |name: &&str| name.trim_start().bytes().all(|b| b.is_ascii_alphanumeric());
            let skipped = row
                .find(":  -")
                .map(|end| &row[..end])
                .filter(is_label)
                .map_or(0, |name| name.chars().count() + 1);
            row.chars().enumerate().map(|(i, c)| if i < skipped || is_space(c) { ' ' } else { c }).collect()
        };
        let mut grid = Self(rows.iter().map(cells).collect());
        let width = grid.0.iter().map(Vec::len).max().unwrap_or(0);
        (0..width).for_each(|column| grid.redraw_brackets(column));
        (grid, 0..width)
    }

    /// In ASCII a tall bracket is `/` above `\`, or `\` above `/`, with any number of `|` between.
    fn redraw_brackets(&mut self, column: usize) {
        for top in 0..self.0.len() {
            let Some(bottom) = (top + 1..self.0.len()).find(|&row| self.at(row, column) != '|') else {
                break;
            };
            let piece = match (self.at(top, column), self.at(bottom, column)) {
                ('/', '\\') => '⎜',
                ('\\', '/') => '⎟',
                _ => continue,
            };
            self.0[top..=bottom].iter_mut().for_each(|row| row[column] = piece);
        }
    }

    fn at(&self, row: usize, column: usize) -> char {
        self.0[row].get(column).copied().unwrap_or(' ')
    }

    fn is_blank(&self, rows: Range<usize>, columns: &Range<usize>) -> bool {
        rows.into_iter().all(|row| columns.clone().all(|column| BLANKS.contains(self.at(row, column))))
    }

    /// The bars on a row that has others above and below it, each with the columns of its fraction.
    fn bars(&self, row: usize, columns: &Range<usize>) -> Vec<(usize, Range<usize>)> {
        let (mut bars, mut end) = (Vec::new(), columns.start);
        let cells: Vec<char> = columns.clone().map(|column| self.at(row, column)).collect();
        let filled = cells.iter().filter(|&&c| c != ' ').count();
        for run in cells.chunk_by(char::eq) {
            let (c, bar) = (run[0], end..end + run.len());
            end = bar.end;
            if !RULES.contains(c) && !"-_".contains(c) && (run.len() < 3 || !"=~".contains(c)) {
                continue;
            }
            let is_alone = filled == run.len();
            let is_long = RULES.contains(c) || run.len() > 2 || run.len() == 2 && is_alone;
            // People type a bar of any length. Programs make it as long as the numerator and the denominator.
            let span = if is_long && is_alone { columns.clone() } else { bar.clone() };
            let covers = |row: usize| {
                let beside = [bar.start.wrapping_sub(1), bar.end];
                !self.is_blank(row..row + 1, &span)
                    && (is_long || beside.iter().all(|&i| BLANKS.contains(self.at(row, i))))
            };
            if covers(row - 1) && covers(row + 1) {
                bars.push((run.len(), span));
            }
        }
        bars
    }

    /// Its length and its row.
    fn longest_bar(&self, rows: &Range<usize>, columns: &Range<usize>) -> Option<(usize, usize)> {
        let of_row = |row| self.bars(row, columns).into_iter().map(move |(len, _)| (len, row));
        (rows.start + 1..rows.end - 1).flat_map(of_row).max()
    }

    /// Reads a rectangle under or over a bar of length `outer`. An inner bar as long would be ambiguous.
    fn read(&self, rows: Range<usize>, columns: Range<usize>, outer: usize) -> Option<String> {
        let mut filled = rows.filter(|&row| !self.is_blank(row..row + 1, &columns));
        let top = filled.next()?;
        let rows = top..filled.next_back().unwrap_or(top) + 1;
        let (base, bars) = match self.longest_bar(&rows, &columns) {
            Some((len, _)) if len >= outer => return None,
            Some((_, row)) => (row, self.bars(row, &columns)),
            None => (rows.end - 1, Vec::new()),
        };
        let (above, below) = (top..base, base + 1..rows.end);
        let (mut line, mut column, mut bars) = (String::new(), columns.start, bars.into_iter().peekable());
        while column < columns.end {
            if let Some((len, span)) = bars.next_if(|(_, span)| span.start == column) {
                let [numer, denom] = [&above, &below].map(|part| self.read(part.clone(), span.clone(), len));
                line += &format!(" \\frac{{{}}}{{{}}} ", numer?, denom?);
                column = span.end;
                continue;
            }
            let is_raised =
                |&i: &usize| self.at(base, i) == ' ' && !self.is_blank(above.clone(), &(i..i + 1));
            let exponent = column..column + (column..columns.end).take_while(is_raised).count();
            let span = column..exponent.end.max(column + 1);
            // The exponent of a tall bracket stands higher than any other.
            let raised = above.clone().find(|&row| !self.is_blank(row..row + 1, &exponent));
            let clear = raised.map_or(above.clone(), |row| row + 1..base);
            if !self.is_blank(clear, &span) || !self.is_blank(below.clone(), &span) {
                return None;
            }
            match (raised, self.at(base, column)) {
                (None, '⎛' | '⎜' | '⎝') => line.push('('),
                (None, '⎞' | '⎟' | '⎠') => line.push(')'),
                (None, c) => line.push(c),
                (Some(row), _)
                    if line.ends_with(|c: char| c == ')' || c.is_alphanumeric() && row + 1 == base) =>
                {
                    line += &format!("^{{{}}} ", exponent.map(|i| self.at(row, i)).collect::<String>());
                }
                _ => return None,
            }
            column = span.end;
        }
        Some(line.trim().to_owned())
    }
}
