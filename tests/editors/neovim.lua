-- Prints the diagnostics that Neovim shows for the open file.
local ok = vim.wait(90000, function() return #vim.diagnostic.get(0) > 0 end, 50)
io.stdout:write(vim.fn.json_encode(vim.diagnostic.get(0)), "\n")
vim.cmd(ok and "qall!" or "cquit")
