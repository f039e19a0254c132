//! The file that holds the jobs: text, or EBCDIC cards among which there can be object decks.

use std::ops::Range;
use std::path::Path;

use objfmt::CARD_LENGTH;
use s370::ebcdic::CodePage;
use s370::transfer::{line_end_after_cards, without_card_padding};
use s370emu::dataset::{Encoding, Format, Label};
use source::{Diagnostic, FileId, SourceFile, Sources, Span};

use driver::build::{Translation, check_transfer};
use driver::failure::Failure;
use driver::files;

pub struct JobDeck {
    /// The file as text, and the procedures that it calls.
    pub sources: Sources,
    pub file: FileId,
    cards: Option<Vec<u8>>,
}

impl JobDeck {
    pub fn read(path: &Path, code_page: CodePage) -> Result<Self, Failure> {
        let (mut bytes, path) = (files::read(path)?, files::shown(path));
        check_transfer(path, &bytes)?;
        let is_cards = s370::encoding::is_job_on_cards(&bytes);
        if is_cards {
            if let Some(end) = line_end_after_cards(&bytes) {
                let cards = bytes.chunks(CARD_LENGTH + end.len());
                bytes = cards.flat_map(|card| card.iter().take(CARD_LENGTH)).copied().collect();
            }
            bytes.truncate(without_card_padding(&bytes).len());
        }
        let text = if !is_cards {
            source::decode_text(&bytes, code_page).map_err(|error| Failure::in_file(path, error))?
        } else if bytes.len().is_multiple_of(CARD_LENGTH) {
            let is_unseen = |it: char| it.is_control() && it != '\t';
            let line = |card| code_page.decode_bytes(card).replace(is_unseen, "?") + "\n";
            bytes.chunks(CARD_LENGTH).map(line).collect()
        } else {
            return Err(Failure::in_file(
                path,
                format!("card {} is cut short", bytes.len() / CARD_LENGTH + 1),
            ));
        };
        let mut sources = Sources::default();
        let file = sources.add(SourceFile::new(path.display().to_string(), text));
        Ok(Self { sources, file, cards: is_cards.then_some(bytes) })
    }

    pub fn name(&self) -> &str {
        self.sources[self.file].name()
    }

    /// In-stream data as the contents of a file. Lines longer than a card make longer records.
    pub fn data(&self, lines: Range<u32>) -> (Vec<u8>, Label) {
        if let Some(cards) = &self.cards {
            let [start, end] =
                [lines.start, lines.end].map(|number| (number as usize - 1) * CARD_LENGTH);
            return (
                cards[start..end].to_vec(),
                Label { format: Format::CARDS, encoding: Some(Encoding::Ebcdic) },
            );
        }
        let text = self.text(lines);
        let longest =
            text.lines().map(|line| line.trim_end_matches(' ').chars().count()).max().unwrap_or(0);
        let length = longest.clamp(CARD_LENGTH, Format::LONGEST_BLOCK.into()) as u16;
        let format = Format { lrecl: length, blksize: length, ..Format::CARDS };
        (text.into_bytes(), Label { format, encoding: Some(Encoding::Text) })
    }

    pub fn text(&self, lines: Range<u32>) -> String {
        lines.flat_map(|number| [self.sources[self.file].line(number), "\n"]).collect()
    }

    /// Moves what the diagnostics say of an in-stream source, which starts at `first_line`, to its
    /// place in the job.
    pub fn relocate(&self, translation: &mut Translation, first_line: u32) {
        let Translation { sources, diagnostics, .. } = translation;
        if diagnostics.is_empty() {
            return;
        }
        let (job, in_stream) = (&self.sources[self.file], FileId::default());
        let file = sources.add(job.clone());
        let offset = |offset: u32| {
            let position = sources[in_stream].position(offset);
            let number = first_line + position.line - 1;
            let line = job.line(number);
            let column = line
                .char_indices()
                .nth(position.column as usize - 1)
                .map_or(line.len(), |(index, _)| index);
            (job.line_range(number).start + column) as u32
        };
        for Diagnostic { span, notes, .. } in diagnostics {
            let spans = notes.iter_mut().filter_map(|note| note.span.as_mut()).chain([span]);
            for span in spans.filter(|span| span.file == in_stream) {
                let start = offset(span.start);
                *span = Span { file, start, end: offset(span.end).max(start) };
            }
        }
    }
}
