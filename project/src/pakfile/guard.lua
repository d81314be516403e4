-- Closes each way around the limits, and around the consent to run scripts.
--
-- A script can reach the globals of any function through getfenv, so what it must not have is kept in locals only.

local host = ...
local spend, has_consent, say = host.spend, host.has_consent, host.say
local error, pairs, select, tonumber, tostring, type = error, pairs, select, tonumber, tostring, type
local concat, byte = table.concat, string.byte

-- `spend` fails once a limit is passed, so that error cannot be caught.
local function unless_spent(...)
   spend(0)
   return ...
end

local raw_pcall, raw_resume = pcall, coroutine.resume
function pcall(...) return unless_spent(raw_pcall(...)) end
function coroutine.resume(...) return unless_spent(raw_resume(...)) end

-- Lua would call the handler inside the hook that counts steps, where none are counted.
local function handled(handler, is_ok, ...)
   if is_ok then return true, ... end
   local _, result = unless_spent(raw_pcall(handler, (...)))
   return false, result
end
function xpcall(body, handler) return handled(handler, unless_spent(raw_pcall(body))) end

-- A new coroutine starts a new count, and may end before the hook is due.
for _, name in pairs { "create", "wrap" } do
   local raw = coroutine[name]
   coroutine[name] = function(body)
      spend(100)
      return raw(body)
   end
end

-- No steps are counted in a finalizer.
newproxy = nil

-- Lua does not check bytecode well enough to run a stranger's.
string.dump = nil
local raw_loadstring = loadstring
local function compile(source, name)
   if type(source) ~= "string" then error("Lua source must be a string, not a " .. type(source), 2) end
   if byte(source) == 27 then return nil, "compiled Lua is not accepted" end
   return raw_loadstring(source, name)
end
loadstring = compile
function load(reader, name)
   local pieces = {}
   for piece in function() return reader() end do
      if piece == "" then break end
      pieces[#pieces + 1] = piece
   end
   return compile(concat(pieces), name)
end

-- These three can loop for minutes in C, and take no memory meanwhile.
local raw_rep, raw_sort, raw_insert = string.rep, table.sort, table.insert
function string.rep(text, count) return raw_rep(text, text == "" and 0 or count) end
local function is_less(a, b) return a < b end
function table.sort(list, order)
   order = order or is_less
   raw_sort(list, function(a, b) return order(a, b) end)
end
function table.insert(list, ...)
   local position = select("#", ...) == 2 and tonumber((...))
   if position and not (position >= 0 and position < 2 ^ 31) then
      error("bad argument #2 to 'insert' (position out of bounds)", 2)
   end
   return raw_insert(list, ...)
end

local function joined(separator, ...)
   local words = { ... }
   for index = 1, select("#", ...) do words[index] = tostring(words[index]) end
   return concat(words, separator)
end

-- Like hooks, programs get none of jib's own settings, and print to standard error.
local raw_execute, raw_popen, raw_getenv = os.execute, io.popen, os.getenv
local unset = ""
for name in pairs(host.withheld) do unset = unset .. "unset " .. name .. "; " end
function os.execute(command) return raw_execute(command and unset .. "exec >&2; " .. command) end
function io.popen(command, mode) return raw_popen(unset .. command, mode) end
function os.getenv(name) return not host.withheld[name] and raw_getenv(name) or nil end

local harmless = { clock = true, date = true, difftime = true, time = true, type = true }
for prefix, library in pairs { io = io, os = os } do
   for name, raw in pairs(library) do
      if type(raw) == "function" and not harmless[name] then
         library[name] = function(...)
            if not has_consent() then
               error("`" .. prefix .. "." .. name .. "` needs the consent to run scripts\n"
                  .. "hint: `jib get` and `jib visit` give it, unless `--no-scripts` is passed; `jib describe` never does", 2)
            end
            return raw(...)
         end
      end
   end
end
os.setlocale = nil
function os.exit(status) error("it called os.exit(" .. tostring(status or 0) .. ")", 2) end

function print(...) say(joined("\t", ...) .. "\n") end
local console = { flush = function() end }
function console:write(...)
   say(joined("", ...))
   return self
end
io.stdin, io.stdout, io.stderr = nil, console, console
function io.write(...) return console:write(...) end

return compile
