//! What an opening DCB is connected to: records, a sink, or a device for blocks.

use std::cell::RefCell;
use std::fs::File;
use std::io;
use std::rc::Rc;

use super::{Intent, Opening};
use crate::dataset::{
    DataSet, Disk, DiskSink, FileId, Format, Host, Library, Location, RecordSink, Records,
    SharedDisk, Ttr,
};
use crate::os::io::Dd;
use crate::os::io::bsam::{Device, Stream, Tracks};

impl Dd {
    pub(super) fn open_library(
        &mut self,
        create: bool,
        host: &Host,
    ) -> io::Result<Rc<RefCell<Library>>> {
        if self.data_sets.iter().any(|part| host.console.in_memory(&part.location).is_some()) {
            return Err(io::Error::other("a data set in memory cannot be partitioned"));
        }
        match &mut self.library {
            Some(library) => Ok(library.clone()),
            none => Ok(none
                .insert(Rc::new(RefCell::new(Library::open(&self.data_sets, create)?)))
                .clone()),
        }
    }

    /// The DD's scratch space, if that is what it is, and where this OPEN starts on it.
    fn scratch(&mut self, opening: &Opening) -> Option<(SharedDisk, Ttr)> {
        (opening.data_sets[0].location == Location::Scratch).then(|| {
            let disk = self.disk.get_or_insert_with(Disk::shared).clone();
            let start = opening.start_on(&disk);
            (disk, start)
        })
    }

    pub(super) fn records(
        &mut self,
        opening: &Opening,
        format: Format,
        host: &Host,
    ) -> io::Result<Records> {
        match self.scratch(opening) {
            Some((disk, start)) => Ok(Records::on_disk(&disk, start, format)),
            None => host.read(&opening.data_sets, format),
        }
    }

    pub(super) fn sink(
        &mut self,
        opening: &Opening,
        format: Format,
        host: &Host,
    ) -> io::Result<Box<dyn RecordSink>> {
        match self.scratch(opening) {
            Some((disk, start)) => Ok(Box::new(DiskSink::new(disk, start, format))),
            None => host.write(&opening.data_sets[0], format),
        }
    }

    pub(super) fn device(
        &mut self,
        opening: &Opening,
        format: Format,
        host: &Host,
    ) -> io::Result<Device> {
        let Opening { intent, macros, data_sets, .. } = opening;
        let is_file = matches!(&data_sets[0].location, Location::Path(path) if path.is_file() || !path.exists());
        let tracks = if opening.is_partitioned {
            let library = self.open_library(intent.replaces(), host)?;
            Tracks::new(library.borrow().disk.clone(), library.borrow().output_start)
        } else if let Some((disk, start)) = self.scratch(opening) {
            Tracks { needs_end_mark: intent.replaces(), ..Tracks::new(disk, start) }
        } else if is_file && (macros.points() || !matches!(intent, Intent::Input | Intent::Output))
        {
            opening.copy_to_tracks(format, host)?
        } else {
            let mut stream = Stream::new(host.clone(), data_sets.clone(), format);
            if intent.replaces() {
                stream.sink().map(drop)?
            } else {
                stream.records().map(drop)?
            }
            return Ok(Device::Stream(Box::new(stream)));
        };
        Ok(Device::Tracks(Tracks { updates: *intent == Intent::Update, ..tracks }))
    }
}

impl Opening {
    pub(super) fn reads(&self, host: &Host) -> Vec<FileId> {
        let file = |data_set: &DataSet| match data_set.location {
            Location::Console => host.console.input_file.clone(),
            _ => data_set.file(),
        };
        self.data_sets.iter().filter(|_| !self.intent.replaces()).filter_map(file).collect()
    }

    pub(super) fn writes(&self) -> Option<(FileId, bool)> {
        let first = Some(&self.data_sets[0]).filter(|_| self.intent.replaces())?;
        Some((first.file()?, first.append))
    }

    fn start_on(&self, disk: &SharedDisk) -> Ttr {
        let extends = self.intent.replaces() && self.data_sets[0].append;
        if extends { disk.borrow().end_of_data() } else { Ttr::default() }
    }

    /// A host file has no block addresses, so the program works on a copy until CLOSE.
    fn copy_to_tracks(&self, format: Format, host: &Host) -> io::Result<Tracks> {
        let (disk, first) = (Disk::shared(), &self.data_sets[0]);
        if self.intent.replaces()
            && host.console.in_memory(&first.location).is_none()
            && let Location::Path(path) = &first.location
        {
            // Fails now, rather than at CLOSE, if the file cannot be written.
            host.console
                .check_change(path)
                .and_then(|()| File::options().create(true).append(true).open(path))
                .map_err(|error| first.location.blame(error))?;
        }
        if !self.intent.replaces() || first.append {
            let mut sink = DiskSink::new(disk.clone(), Ttr::default(), format);
            host.read(&self.data_sets, format)?.copy_to(&mut sink)?;
            sink.finish()?;
        }
        let home =
            (self.intent != Intent::Input).then(|| DataSet { append: false, ..first.clone() });
        Ok(Tracks {
            home,
            has_changed: self.intent.replaces(),
            ..Tracks::new(disk.clone(), self.start_on(&disk))
        })
    }
}
