-- Puts the matcher that counts its steps behind string.find, match, gmatch and gsub.

local host = ...
local search = host.search
local byte, sub, concat = string.byte, string.sub, table.concat
local error, tonumber, type, unpack = error, tonumber, type, unpack
local floor, max, min = math.floor, math.max, math.min

local function text(value, name)
   if type(value) ~= "string" and type(value) ~= "number" then
      error("bad argument to '" .. name .. "' (string expected, got " .. type(value) .. ")", 3)
   end
   return value .. ""
end

-- Gives the first and last position of the match, and a list of its captures.
local function first_match(subject, pattern, from, mode)
   local first, last, captures, fault = search(subject, pattern, from - 1, mode)
   if fault then error(fault, 3) end
   return first, last, captures
end

local function start(subject, from)
   from = floor(tonumber(from) or 1)
   if from < 0 then from = #subject + from + 1 end
   return min(max(from, 1), #subject + 1)
end

local function anchor(pattern)
   if byte(pattern) == byte("^") then return sub(pattern, 2), "here" end
   return pattern, "anywhere"
end

local function or_whole(captures, subject, first, last)
   return captures[1] and captures or { sub(subject, first, last) }
end

function string.find(subject, pattern, from, is_plain)
   subject, pattern = text(subject, "find"), text(pattern, "find")
   local mode = "plain"
   if not is_plain and search(pattern, "[%^%$%*%+%?%.%(%[%%%-]", 0, "anywhere") then
      pattern, mode = anchor(pattern)
   end
   local first, last, captures = first_match(subject, pattern, start(subject, from), mode)
   if not first then return nil end
   return first, last, unpack(captures)
end

function string.match(subject, pattern, from)
   subject = text(subject, "match")
   local rest, mode = anchor(text(pattern, "match"))
   local first, last, captures = first_match(subject, rest, start(subject, from), mode)
   if not first then return nil end
   return unpack(or_whole(captures, subject, first, last))
end

function string.gmatch(subject, pattern)
   subject, pattern = text(subject, "gmatch"), text(pattern, "gmatch")
   local from = 1
   return function()
      local first, last, captures = first_match(subject, pattern, from, "anywhere")
      if not first then return end
      from = max(first, last) + 1
      return unpack(or_whole(captures, subject, first, last))
   end
end
string.gfind = string.gmatch

local function fill(template, whole, captures)
   local parts, from = {}, 1
   while true do
      local mark = search(template, "%", from - 1, "plain")
      parts[#parts + 1] = sub(template, from, mark and mark - 1)
      if not mark then return concat(parts) end

      local letter = sub(template, mark + 1, mark + 1)
      local index = tonumber(letter)
      local part = letter
      if index then part = index == 0 and whole or captures[index] end
      parts[#parts + 1] = part or error("invalid capture index", 0)
      from = mark + 2
   end
end

local function replacement(with, whole, captures)
   local value
   if type(with) == "table" then
      value = with[captures[1]]
   elseif type(with) == "function" then
      value = with(unpack(captures))
   else
      value = fill(with, whole, captures)
   end
   if value and type(value) ~= "string" and type(value) ~= "number" then
      error("invalid replacement value (a " .. type(value) .. ")", 3)
   end
   return value or whole
end

function string.gsub(subject, pattern, with, most)
   subject = text(subject, "gsub")
   local rest, mode = anchor(text(pattern, "gsub"))
   if type(with) ~= "table" and type(with) ~= "function" then with = text(with, "gsub") end
   most = tonumber(most) or #subject + 1
   if mode == "here" then most = min(most, 1) end

   local parts, count, copied, from = {}, 0, 0, 1
   while count < most do
      local first, last, captures = first_match(subject, rest, from, mode)
      if not first then break end
      parts[#parts + 1] = sub(subject, copied + 1, first - 1)
      parts[#parts + 1] = replacement(with, sub(subject, first, last), or_whole(captures, subject, first, last))
      count, copied, from = count + 1, last, max(first, last) + 1
   end
   parts[#parts + 1] = sub(subject, copied + 1)
   return concat(parts), count
end
