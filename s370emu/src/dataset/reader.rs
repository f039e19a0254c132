//! Records from a host file or stream.

use std::cell::RefCell;
use std::fs::File;
use std::io;
use std::rc::Rc;

use s370::ebcdic::CodePage;
use s370::encoding::Encoding as Charset;

use super::blocks::parse_descriptor;
use super::format::DESCRIPTOR_LENGTH;
use super::input::Input;
use super::text::{TextDecoder, take_mark};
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
        location if let Some(contents) = host.console.in_memory(location) => {
            let input = Input::new(contents.reader(), host.console.output.clone());
            Rc::new(RefCell::new(HostReader::new(input)))
        }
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
            && let Some(charset) = take_mark(input)?
        {
            return text(charset);
        }
        let start = input.peek(1)?;
        let is_fixed = format.recfm.kind() == RecordKind::Fixed;
        let is_described = parse_descriptor(start).is_ok();
        match (encoding, Charset::of_data(start)) {
            (None | Some(Encoding::Text), Some(utf16 @ Charset::Utf16 { .. })) => text(utf16),
            (Some(Encoding::Text), _) => text(Charset::Ascii),
            (None, Some(lines @ (Charset::Ascii | Charset::EbcdicLines))) => text(lines),
            _ if is_fixed => Ok(Self::Fixed(format.lrecl.into())),
            _ if is_described => Ok(Self::Described),
            (_, Some(Charset::EbcdicLines | Charset::EbcdicCards)) => {
                Ok(Self::Fixed(Format::CARDS.lrecl.into()))
            }
            (None, _) => text(Charset::Ascii),
            (Some(Encoding::Ebcdic), _) => Ok(Self::Described),
        }
    }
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
