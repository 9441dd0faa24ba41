pub inline fn spinLoopHint() void {}
