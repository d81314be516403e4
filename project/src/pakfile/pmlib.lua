-- `pmlib`: locations as tables, short hashes, and the two built-in mappings.

local host = ...
local pmlib = {}

local function decode(text)
   return text and (text:gsub("%%(%x%x)", function(hex) return string.char(tonumber(hex, 16)) end))
end

local function encode(text, also_plain)
   local special = "[^%w!()*._~" .. also_plain .. "-]"
   return (tostring(text):gsub(special, function(character) return ("%%%02X"):format(character:byte()) end))
end

-- In a query, `+` is a space.
local function decode_field(text) return decode((text:gsub("%+", " "))) end
local function encode_field(text) return (encode(text, " "):gsub(" ", "+")) end

local function parse_query(query)
   local params = {}
   if query == "" then return params end
   for field in (query .. ";"):gmatch("([^&;]*)[&;]") do
      local name, value = field:match("^([^=]*)=(.*)")
      params[name and decode_field(name) or #params + 1] = decode_field(value or field)
   end
   return params
end

local function query_text(params)
   local fields, names, last = {}, {}, 0
   for key, value in pairs(params) do
      if type(key) == "string" and value then
         names[#names + 1] = key
      elseif type(key) == "number" and value and value ~= "" then
         last = math.max(last, key)
      end
   end
   for position = 1, last do fields[position] = encode_field(params[position] or "") end
   table.sort(names)
   for _, name in ipairs(names) do fields[#fields + 1] = encode_field(name) .. "=" .. encode_field(params[name]) end
   return table.concat(fields, ";")
end

-- The text before the first `mark`, and after it if there is one.
local function cut(text, mark)
   local at = text:find(mark, 1, true)
   if not at then return text end
   return text:sub(1, at - 1), text:sub(at + 1)
end

local function as_table(uri)
   if type(uri) == "table" then return uri end
   if type(uri) ~= "string" then error("a location is a string or a table, not a " .. type(uri), 0) end

   local rest, fragment = cut(uri, "#")
   local address, query = cut(rest, "?")
   local scheme, after_scheme = address:match("^([%w+.-]+):(.*)")
   local host, after_host = (after_scheme or address):match("^//([^/]*)(.*)")
   local path, version = cut(after_host or after_scheme or address, "@")
   return {
      scheme = scheme and scheme:lower(),
      host = host,
      path = decode(path),
      version = decode(version),
      params = query and parse_query(query),
      fragment = decode(fragment),
   }
end

-- Without `.` and `..`, except for each `..` that climbs out of a relative path.
local function tidy(path)
   local is_absolute = path:sub(1, 1) == "/"
   local names, is_folder = {}, false
   for name in (path:sub(is_absolute and 2 or 1) .. "/"):gmatch("([^/]*)/") do
      is_folder = name == "" or name == "." or name == ".."
      if name == ".." and names[1] and names[#names] ~= ".." then
         names[#names] = nil
      elseif not is_folder or (name == ".." and not is_absolute) then
         names[#names + 1] = name
      end
   end
   if is_folder and names[1] then names[#names + 1] = "" end
   if not names[1] and not is_absolute and path ~= "" then return "./" end
   return (is_absolute and "/" or "") .. table.concat(names, "/")
end

local function resolve(uri, base)
   local path = uri.path or ""
   local is_rooted = uri.scheme or uri.host
   if not is_rooted and path == "" then
      path = base.path or ""
   elseif not is_rooted and path:sub(1, 1) ~= "/" then
      path = (tidy(base.path or ""):match("^.*/") or base.host and "/" or "") .. path
   end
   return {
      scheme = uri.scheme or base.scheme,
      host = uri.host or not uri.scheme and base.host or nil,
      path = tidy(path),
      version = uri.version or base.version,
      params = uri.params,
      fragment = uri.fragment,
   }
end

function pmlib.uriParse(uri, base)
   return base and resolve(as_table(uri), as_table(base)) or as_table(uri)
end
local parse = pmlib.uriParse

function pmlib.uriGen(uri, base)
   uri = parse(uri, base)
   local text = encode(uri.path or "", "/+")
   if uri.host then
      text = "//" .. uri.host .. (text:sub(1, 1) == "/" and "" or "/") .. text
   elseif text:sub(1, 2) == "//" then
      text = "/%2F" .. text:sub(3)
   end
   if uri.scheme then
      if not uri.scheme:match("^[%w+.-]+$") then error("`" .. uri.scheme .. "` cannot be a scheme", 2) end
      text = uri.scheme:lower() .. ":" .. text
   end
   if uri.version then text = text .. "@" .. encode(uri.version, "/:+") end
   local query = query_text(uri.params or {})
   if query ~= "" then text = text .. "?" .. query end
   if uri.fragment then text = text .. "#" .. encode(uri.fragment, "/+") end
   return text
end

-- The numbers are Pakman's, so that a folder named by a hash keeps its name.
function pmlib.hash(text, length, alphabet)
   alphabet = alphabet or "0123456789abcdefghijkmnopqrstuvwxyz"
   local number = 0
   for index = 1, #text do number = number * 257 % 8778946642047 + text:byte(index) + 1 end

   local digits = {}
   for index = 1, length or 5 do
      local digit = number % #alphabet + 1
      digits[index] = alphabet:sub(digit, digit)
      number = math.floor(number / #alphabet)
   end
   return table.concat(digits)
end

function pmlib.mapLong(package) return host.map_long(package.rootPath) end
function pmlib.mapShort(package) return host.map_short(package.rootPath) end

return pmlib
