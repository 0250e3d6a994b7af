while true do task.spawn(error, {}) end
