-- Runs source files, each with its own `require` and the like, which take locations from where that file is.

local host, compile = ...
local loading = {}
local required = {}

function loading.forget() required = {} end

local function read(base, name)
   return host.read(base, pmlib.uriGen(name))
end

local function functions_of(base)
   local own = {}

   function own.readfile(name)
      local text, uri_or_fault = read(base, name)
      if not text then return nil, uri_or_fault end
      return text
   end

   function own.loadfile(name)
      local text, uri_or_fault = read(base, name)
      if not text then return nil, uri_or_fault end
      return loading.compile(text, uri_or_fault, _G)
   end

   function own.dofile(name)
      local chunk, fault = own.loadfile(name)
      return (chunk or error(fault, 2))()
   end

   function own.require(name)
      local text, uri = read(base, name)
      if not text then
         local fault = uri
         text, uri = read(base, pmlib.uriGen(name) .. ".lua")
         if not text then error(fault, 2) end
      end
      if required[uri] == false then error("`" .. uri .. "` requires itself, or has failed before", 2) end
      if not required[uri] then
         local chunk, fault = loading.compile(text, uri, _G)
         required[uri] = false
         required[uri] = { (chunk or error(fault, 0))() }
      end
      if required[uri][1] == nil then return true end
      return unpack(required[uri])
   end

   return own
end

-- The file's own functions are locals, declared on its first line so that line numbers hold.
function loading.compile(text, uri, environment)
   local name = "@" .. pmlib.uriParse(uri).path:match("[^/]*$")
   if text:sub(1, 3) == "\239\187\191" then text = text:sub(4) end
   if text:sub(1, 1) == "#" then text = "--" .. text end
   local is_valid, fault = compile(text, name)
   if not is_valid then return nil, fault end

   local source = "local readfile, loadfile, dofile, require = ...; return function(...) " .. text .. "\nend"
   local outer = assert(compile(source, name))
   local own = functions_of(uri)
   return setfenv(outer, environment)(own.readfile, own.loadfile, own.dofile, own.require)
end

dofile, loadfile = nil, nil

return loading
