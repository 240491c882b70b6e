//! The settings of terminals. Those of the standard streams are put back at the end, since the shell shares them.

use super::descriptor::{Errno, checked};
use super::libc::{self, TerminalSettings};
use alloc::vec::Vec;
use core::ffi::c_int;

pub fn settings(descriptor: c_int) -> Result<TerminalSettings, Errno> {
    let mut settings = TerminalSettings::default();
    // SAFETY: the call only fills in the structure.
    checked(unsafe { libc::tcgetattr(descriptor, &mut settings) })?;
    Ok(settings)
}

fn apply(descriptor: c_int, settings: &TerminalSettings) -> Result<(), Errno> {
    loop {
        // SAFETY: the call only reads the structure.
        match checked(unsafe { libc::tcsetattr(descriptor, libc::TCSANOW, settings) }) {
            Ok(_) => return Ok(()),
            Err(Errno(libc::EINTR)) => {}
            Err(error) => return Err(error),
        }
    }
}

struct Original {
    descriptor: c_int,
    settings: TerminalSettings,
}

/// What the standard streams' settings were before each was first changed, in the order of those changes.
pub struct Terminals(Vec<Original>);

impl Terminals {
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    pub fn set_local_modes(&mut self, descriptor: c_int, modes: u32) -> Result<(), Errno> {
        let mut settings = settings(descriptor)?;
        let is_saved = self.0.iter().any(|original| original.descriptor == descriptor);
        if descriptor <= libc::STDERR_FILENO && !is_saved {
            self.0.push(Original { descriptor, settings });
        }

        settings.local_modes = modes;
        if modes & libc::ICANON == 0 {
            // A read waits for one byte, however long that takes.
            settings.characters[libc::VMIN] = 1;
            settings.characters[libc::VTIME] = 0;
        }
        apply(descriptor, &settings)
    }

    /// Undoes the latest change first, since the streams may share one terminal.
    pub fn restore(&mut self) {
        while let Some(original) = self.0.pop() {
            // It fails only if the stream is closed or the terminal is gone.
            _ = apply(original.descriptor, &original.settings);
        }
    }
}
