const scheduler = @import("Thread/scheduler.zig");
const tasks = @import("Io/Threaded/tasks.zig");

/// The result must be kept until it is awaited, and only here is its type known.
pub fn concurrent(
    io: Io,
    function: anytype,
    args: std.meta.ArgsTuple(@TypeOf(function)),
) ConcurrentError!Future(@typeInfo(@TypeOf(function)).@"fn".return_type.?) {
    comptime scheduler.require();
    if (io.vtable.await != &tasks.await) return @"original concurrent"(io, function, args);
    return .{ .any_future = tasks.start(function, args), .result = undefined };
}

const @"members of Group" = struct {
    pub fn concurrent(g: *Group, io: Io, function: anytype, args: std.meta.ArgsTuple(@TypeOf(function))) ConcurrentError!void {
        comptime scheduler.require();
        return Group.@"original concurrent"(g, io, function, args);
    }
};

const @"members of Select" = struct {
    pub fn concurrent(s: *S, comptime field: Field, function: anytype, args: std.meta.ArgsTuple(@TypeOf(function))) ConcurrentError!void {
        comptime scheduler.require();
        return S.@"original concurrent"(s, field, function, args);
    }
};
