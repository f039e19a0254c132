//! The card reader and the printer of a mainframe under Hercules.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::net::{Shutdown, TcpStream, ToSocketAddrs};
use std::path::PathBuf;
use std::time::Duration;

use driver::failure::Failure;

const CONNECT_TIME: Duration = Duration::from_secs(10);
/// A device that has another client closes the connection within this time.
const REFUSAL_TIME: Duration = Duration::from_millis(200);
const POLL_TIME: Duration = Duration::from_millis(50);

/// `HOST:PORT`.
#[derive(Clone, Debug, PartialEq)]
pub struct Address(String);

/// Where a printer's output appears.
#[derive(Clone, Debug, PartialEq)]
pub enum PrinterPlace {
    /// A file that Hercules appends to.
    File(PathBuf),
    /// A socket device.
    Socket(Address),
}

/// A reader that has been sent a job.
pub struct Reader<'a> {
    address: &'a Address,
    /// Until the reader has taken the last card.
    stream: Option<TcpStream>,
}

pub enum Printer {
    File(PathBuf, u64),
    Socket(Address, TcpStream),
}

impl std::str::FromStr for Address {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let is_host = |host: &str| {
            !host.is_empty()
                && host.chars().all(|it| it.is_ascii_alphanumeric() || "-._:[]".contains(it))
        };
        match text.rsplit_once(':') {
            Some((host, port))
                if is_host(host) && port.parse::<u16>().is_ok_and(|port| port > 0) =>
            {
                Ok(Self(text.to_owned()))
            }
            _ => Err("it must be HOST:PORT, such as 127.0.0.1:3505".to_owned()),
        }
    }
}

impl std::fmt::Display for Address {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::str::FromStr for PrinterPlace {
    type Err = String;

    /// What looks like an address is one; `./` before it makes it a file.
    fn from_str(text: &str) -> Result<Self, String> {
        Ok(text.parse().map_or_else(|_| Self::File(text.into()), Self::Socket))
    }
}

impl Address {
    fn connect(&self, device: &str) -> Result<TcpStream, Failure> {
        let fail = |cause: io::Error| match cause.kind() {
            ErrorKind::ConnectionRefused => {
                Failure::new(format!("the {device} at {self} refused the connection")).with_note(
                    "see that Hercules is running, and that the device is a `sockdev` on that port",
                )
            }
            _ => Failure::new(format!("cannot reach the {device} at {self}: {cause}")),
        };
        let mut connected = Err(io::Error::other("the host has no address"));
        for address in self.0.to_socket_addrs().map_err(fail)? {
            connected = connected.or_else(|_| TcpStream::connect_timeout(&address, CONNECT_TIME));
        }
        let stream = connected.map_err(fail)?;
        stream.set_read_timeout(Some(REFUSAL_TIME)).map_err(fail)?;
        match stream.peek(&mut [0]) {
            Ok(1..) => {}
            Err(cause) if is_silence(&cause) => {}
            _ => return Err(self.busy(device)),
        }
        stream.set_read_timeout(Some(POLL_TIME)).map_err(fail)?;
        Ok(stream)
    }

    fn busy(&self, device: &str) -> Failure {
        Failure::new(format!("the {device} at {self} is busy: it closed the connection"))
            .with_note("a socket device takes one client at a time")
    }
}

impl<'a> Reader<'a> {
    pub fn send(address: &'a Address, job: &[u8], patience: Duration) -> Result<Self, Failure> {
        let mut stream = address.connect("reader")?;
        let sent = stream.set_write_timeout(Some(patience)).and_then(|()| stream.write_all(job));
        match sent
            .and_then(|()| stream.shutdown(Shutdown::Write))
            .and_then(|()| stream.set_nonblocking(true))
        {
            Ok(()) => Ok(Self { address, stream: Some(stream) }),
            Err(cause) if is_silence(&cause) => Err(Self::stopped(address)),
            Err(_) => Err(address.busy("reader")),
        }
    }

    /// Whether the reader has taken all the cards. One that closes before then resets the connection.
    pub fn is_done(&mut self) -> Result<bool, Failure> {
        match self.stream.as_mut().map(|stream| stream.read(&mut [0; 256])) {
            None | Some(Ok(0)) => self.stream = None,
            Some(Err(cause)) if !is_silence(&cause) => return Err(self.address.busy("reader")),
            Some(_) => {}
        }
        Ok(self.stream.is_none())
    }

    pub fn stopped(address: &Address) -> Failure {
        Failure::new(format!("time-out: the reader at {address} has not taken the job"))
            .with_note("see that the system has started the reader")
    }
}

impl Printer {
    /// Only what is printed from now on will be read.
    pub fn open(place: &PrinterPlace) -> Result<Self, Failure> {
        match place {
            PrinterPlace::Socket(address) => {
                Ok(Self::Socket(address.clone(), address.connect("printer")?))
            }
            PrinterPlace::File(path) => match std::fs::metadata(path) {
                Ok(found) if found.is_file() => Ok(Self::File(path.clone(), found.len())),
                Ok(_) => Err(Failure::in_file(path, "a printer's output must be an ordinary file")),
                Err(cause) => Err(Failure::io("follow the printer's file", path, &cause)),
            },
        }
    }

    /// Waits a moment for more. `None` if the printer has closed the connection.
    pub fn read(&mut self, buffer: &mut [u8]) -> Result<Option<usize>, Failure> {
        match self {
            Self::Socket(address, stream) => match stream.read(buffer) {
                Ok(count) => Ok((count > 0).then_some(count)),
                Err(cause) if is_silence(&cause) => Ok(Some(0)),
                Err(cause) => {
                    Err(Failure::new(format!("cannot read the printer at {address}: {cause}")))
                }
            },
            Self::File(path, position) => {
                let mut read = || {
                    let mut file = File::open(&*path)?;
                    // A file that has been emptied or replaced starts again.
                    *position = if file.metadata()?.len() < *position { 0 } else { *position };
                    file.seek(SeekFrom::Start(*position))?;
                    file.read(buffer).inspect(|&count| *position += count as u64)
                };
                let count = read().map_err(|cause| Failure::io("read", path, &cause))?;
                if count == 0 {
                    std::thread::sleep(POLL_TIME);
                }
                Ok(Some(count))
            }
        }
    }
}

fn is_silence(cause: &io::Error) -> bool {
    matches!(cause.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::Interrupted)
}
