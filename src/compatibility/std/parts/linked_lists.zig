//! The linked lists of Zig 0.5 to 0.14, whose nodes hold the data.

pub fn SinglyLinkedList(comptime T: type) type {
    return struct {
        first: ?*Node = null,

        const Self = @This();

        pub const Node = struct {
            next: ?*Node = null,
            data: T,

            pub const Data = T;

            pub fn insertAfter(node: *Node, added: *Node) void {
                added.next, node.next = .{ node.next, added };
            }

            pub fn removeNext(node: *Node) ?*Node {
                const removed = node.next orelse return null;
                node.next = removed.next;
                return removed;
            }

            pub fn findLast(node: *Node) *Node {
                var last = node;
                while (last.next) |next| last = next;
                return last;
            }

            pub fn countChildren(node: *const Node) usize {
                return (Self{ .first = node.next }).len();
            }
        };

        pub fn prepend(list: *Self, node: *Node) void {
            node.next = list.first;
            list.first = node;
        }

        pub fn remove(list: *Self, node: *Node) void {
            var link = &list.first;
            while (link.* != node) link = &link.*.?.next;
            link.* = node.next;
        }

        pub fn popFirst(list: *Self) ?*Node {
            const node = list.first orelse return null;
            list.first = node.next;
            return node;
        }

        pub fn len(list: Self) usize {
            var count: usize = 0;
            var next = list.first;
            while (next) |node| : (next = node.next) count += 1;
            return count;
        }
    };
}

pub fn DoublyLinkedList(comptime T: type) type {
    return struct {
        first: ?*Node = null,
        last: ?*Node = null,
        len: usize = 0,

        const Self = @This();

        pub const Node = struct { prev: ?*Node = null, next: ?*Node = null, data: T };

        /// Makes two nodes neighbours; null stands for that end of the list.
        fn join(list: *Self, left: ?*Node, right: ?*Node) void {
            if (left) |node| node.next = right else list.first = right;
            if (right) |node| node.prev = left else list.last = left;
        }

        fn insertBetween(list: *Self, left: ?*Node, node: *Node, right: ?*Node) void {
            list.join(left, node);
            list.join(node, right);
            list.len += 1;
        }

        pub fn insertAfter(list: *Self, node: *Node, added: *Node) void {
            list.insertBetween(node, added, node.next);
        }

        pub fn insertBefore(list: *Self, node: *Node, added: *Node) void {
            list.insertBetween(node.prev, added, node);
        }

        pub fn append(list: *Self, node: *Node) void {
            list.insertBetween(list.last, node, null);
        }

        pub fn prepend(list: *Self, node: *Node) void {
            list.insertBetween(null, node, list.first);
        }

        pub fn concatByMoving(list: *Self, other: *Self) void {
            while (other.popFirst()) |node| list.append(node);
        }

        pub fn remove(list: *Self, node: *Node) void {
            list.join(node.prev, node.next);
            list.len -= 1;
        }

        pub fn pop(list: *Self) ?*Node {
            const node = list.last orelse return null;
            list.remove(node);
            return node;
        }

        pub fn popFirst(list: *Self) ?*Node {
            const node = list.first orelse return null;
            list.remove(node);
            return node;
        }

        // Zig 0.5 to 0.6
        pub fn init() Self {
            return .{};
        }
    };
}
