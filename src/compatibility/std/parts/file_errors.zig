//! The errors of files in each release, since programs list them and switch on them.
const release = @import("release.zig").minor;

fn Since(comptime first: comptime_int, comptime Added: type) type {
    return if (release >= first) Added else error{};
}

pub const Read = error{ BrokenPipe, InputOutput, IsDir, OperationAborted, SystemResources, Unexpected, WouldBlock } ||
    Since(6, error{ConnectionResetByPeer}) ||
    Since(7, error{ AccessDenied, ConnectionTimedOut, NotOpenForReading }) ||
    (if (release == 11) error{NetNameDeleted} else error{}) ||
    Since(12, error{SocketNotConnected}) ||
    Since(14, error{ Canceled, LockViolation, ProcessNotFound });

pub const Write = error{ AccessDenied, BrokenPipe, DiskQuota, FileTooBig, InputOutput, NoSpaceLeft, OperationAborted, SystemResources, Unexpected } ||
    Since(6, error{WouldBlock}) ||
    Since(7, error{NotOpenForWriting}) ||
    Since(8, error{ConnectionResetByPeer}) ||
    Since(10, error{LockViolation}) ||
    Since(11, error{ DeviceBusy, InvalidArgument }) ||
    Since(14, error{ NoDevice, ProcessNotFound }) ||
    Since(15, error{ MessageTooBig, PermissionDenied });

pub const Open = error{ AccessDenied, BadPathName, DeviceBusy, FileNotFound, FileTooBig, InvalidUtf8, IsDir, NameTooLong, NoDevice, NoSpaceLeft } ||
    error{ NotDir, PathAlreadyExists, PipeBusy, ProcessFdQuotaExceeded, SharingViolation, SymLinkLoop, SystemFdQuotaExceeded, SystemResources, Unexpected } ||
    Since(6, error{ FileLocksNotSupported, WouldBlock }) ||
    Since(9, error{FileBusy}) ||
    (if (release == 10 or release == 11) error{InvalidHandle} else error{}) ||
    Since(11, error{NetworkNotFound}) ||
    Since(12, error{ AntivirusInterference, InvalidWtf8 }) ||
    Since(15, error{ PermissionDenied, ProcessNotFound });

/// The older name for one of today's errors.
pub fn narrow(comptime Older: type, err: anyerror) Older {
    inline for (@typeInfo(Older).error_set.?) |each| {
        if (err == @field(anyerror, each.name)) return @field(Older, each.name);
    }
    return if (release >= 7 and err == error.PermissionDenied) error.AccessDenied else error.Unexpected;
}
