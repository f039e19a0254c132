//! Records from a host file or stream.

use std::cell::RefCell;
use std::fs::File;
use std::io;
use std::rc::Rc;

use s370::ebcdic::{BLANK, CodePage};

use super::blocks::parse_descriptor;
use super::format::DESCRIPTOR_LENGTH;
use super::input::Input;
use super::text::{Charset, TextDecoder};
use super::{
    DataSet, Discard, Encoding, Ending, Format, Host, Location, RecordKind, RecordSource, bad_data,
};

/// A stream and what has been found out about it. The console's serves every DCB that reads it.
pub(super) struct HostReader {
    input: Input,
    /// Decided at the first read, since OPEN must not wait for a terminal.
    layout: Option<Layout>,
}

enum Layout {
    Text(TextDecoder),
    Fixed(usize),
    /// Each record is behind a descriptor word.
    Described,
}

/// One DCB's view of a stream.
struct HostSource {
    reader: Rc<RefCell<HostReader>>,
    encoding: Option<Encoding>,
    format: Format,
    code_page: CodePage,
}

pub(super) fn open(
    data_set: &DataSet,
    wanted: Format,
    host: &Host,
) -> io::Result<Box<dyn RecordSource>> {
    let reader = match &data_set.location {
        Location::Path(path) if path.is_dir() => {
            return Err(bad_data("a folder is a partitioned data set; name one of its files"));
        }
        Location::Path(path) => {
            let input = Input::new(File::open(path)?, host.console.output.clone());
            Rc::new(RefCell::new(HostReader::new(input)))
        }
        Location::Console => host.console.input.clone(),
        Location::Scratch | Location::Dummy => return Ok(Box::new(Discard)),
    };
    let label = data_set.label;
    let format = label.format.or(wanted);
    Ok(Box::new(HostSource { reader, encoding: label.encoding, format, code_page: host.code_page }))
}

impl HostReader {
    pub fn new(input: Input) -> Self {
        Self { input, layout: None }
    }
}

impl RecordSource for HostSource {
    fn read(&mut self, record: &mut Vec<u8>) -> io::Result<Option<Ending>> {
        let HostReader { input, layout } = &mut *self.reader.borrow_mut();
        let layout = match layout {
            Some(layout) => layout,
            None => layout.insert(Layout::detect(input, self.encoding, self.format)?),
        };
        match layout {
            Layout::Text(decoder) => decoder.read(input, self.code_page, record),
            _ if input.byte_at(0)?.is_none() => Ok(None),
            Layout::Fixed(length) => take(input, *length, record).map(|()| Some(Ending::Complete)),
            Layout::Described => {
                let (length, ending) = parse_descriptor(input.peek(DESCRIPTOR_LENGTH)?)?;
                input.consume(DESCRIPTOR_LENGTH);
                take(input, length, record).map(|()| Some(ending))
            }
        }
    }

    fn is_text(&self) -> bool {
        matches!(self.reader.borrow().layout, Some(Layout::Text(_)))
    }
}

impl Layout {
    fn detect(input: &mut Input, encoding: Option<Encoding>, format: Format) -> io::Result<Self> {
        let text = |charset| Ok(Self::Text(TextDecoder::new(charset)));
        if encoding != Some(Encoding::Ebcdic)
            && let Some(charset) = Charset::of_unicode(input)?
        {
            return text(charset);
        }
        let start = input.peek(1)?;
        let start = &start[..start.len().min(1024)];
        let is_fixed = format.recfm.kind() == RecordKind::Fixed;
        let is_described = parse_descriptor(start).is_ok();
        let has_line_ends = start.iter().any(|byte| matches!(byte, 0x15 | 0x25));
        match encoding {
            Some(Encoding::Text) => text(Charset::Ascii),
            None if !is_binary(start) && !is_ebcdic_text(start) => text(Charset::Ascii),
            None if is_ebcdic_text(start) && has_line_ends => text(Charset::Ebcdic),
            _ if is_fixed => Ok(Self::Fixed(format.lrecl.into())),
            _ if is_described => Ok(Self::Described),
            _ if is_ebcdic_text(start) => Ok(Self::Fixed(Format::CARDS.lrecl.into())),
            None => text(Charset::Ascii),
            Some(Encoding::Ebcdic) => Ok(Self::Described),
        }
    }
}

/// A stray zero does not stop lines of ASCII from being text.
fn is_binary(start: &[u8]) -> bool {
    let ascii = start.iter().filter(|byte| matches!(byte, 9..=13 | 32..=126)).count();
    start.contains(&0) && !(start.contains(&b'\n') && ascii * 10 >= start.len() * 9)
}

/// EBCDIC letters and digits are above ASCII, and it has no use for ASCII's blank or line feed.
fn is_ebcdic_text(start: &[u8]) -> bool {
    let typical =
        start.iter().filter(|&&byte| matches!(byte, 0x15 | 0x25 | BLANK | 0x81..)).count();
    let is_utf8 = str::from_utf8(start).map_or_else(|error| error.error_len().is_none(), |_| true);
    (start.len() >= 80 || matches!(start.last(), Some(0x15 | 0x25)))
        && typical * 2 > start.len()
        && !is_utf8
        && !start.iter().any(|byte| matches!(byte, 0 | b'\n' | b' '))
}

fn take(input: &mut Input, length: usize, record: &mut Vec<u8>) -> io::Result<()> {
    let bytes = input.peek(length)?;
    let Some(data) = bytes.get(..length) else {
        let found = bytes.len();
        return Err(bad_data(format!(
            "truncated: the file ends after {found} of its {length} bytes"
        )));
    };
    record.extend_from_slice(data);
    input.consume(length);
    Ok(())
}
