const std = @import("std");
const release = @import("parts/release.zig").minor;
const system = @import("parts/system.zig");
const Stamp = if (release <= 6) u64 else i64;

pub fn nanoTimestamp() i128 {
    return std.Io.Clock.real.now(system.io).nanoseconds;
}

pub fn microTimestamp() i64 {
    return @intCast(@divFloor(nanoTimestamp(), std.time.ns_per_us));
}

pub fn milliTimestamp() Stamp {
    return @intCast(@divFloor(nanoTimestamp(), std.time.ns_per_ms));
}

pub fn timestamp() Stamp {
    return @intCast(@divFloor(nanoTimestamp(), std.time.ns_per_s));
}

pub const Instant = struct {
    timestamp: u64,

    pub fn now() error{Unsupported}!Instant {
        return monotonic();
    }

    pub fn since(self: Instant, earlier: Instant) u64 {
        return self.timestamp - earlier.timestamp;
    }

    pub fn order(self: Instant, other: Instant) std.math.Order {
        return std.math.order(self.timestamp, other.timestamp);
    }
};

fn monotonic() Instant {
    return .{ .timestamp = @intCast(std.Io.Clock.awake.now(system.io).nanoseconds) };
}

pub const Timer = struct {
    started: Instant,

    pub const Error = error{TimerUnsupported};

    pub fn start() Error!Timer {
        return .{ .started = monotonic() };
    }

    pub fn read(self: Timer) u64 {
        return monotonic().since(self.started);
    }

    pub fn reset(self: *Timer) void {
        self.started = monotonic();
    }

    pub fn lap(self: *Timer) u64 {
        const earlier = self.started;
        self.reset();
        return self.started.since(earlier);
    }
};

// Zig 0.5 to 0.14
pub const sleep = system.sleep;

// Zig 0.5 to 0.6
pub const nanosecond = 1;
pub const microsecond = std.time.ns_per_us;
pub const millisecond = std.time.ns_per_ms;
pub const second = std.time.ns_per_s;
pub const minute = std.time.ns_per_min;
pub const hour = std.time.ns_per_hour;
