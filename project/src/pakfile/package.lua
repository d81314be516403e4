-- Package objects: what a pakfile states, checked, and later linked to its dependencies.

local host, loading, with_schema = ...
local packages = {}
local shared, by_root = {}, {}

local types = {
   commands = "table", deps = "table", files = "table", glue = "table or function", mapping = "function",
   message = "string or function", params = "table", redir = "string or table", result = "string or function",
   root = "string or table", shared = "table",
}

local function append(list, item) list[#list + 1] = item end

local function defaults(uri, file)
   shared[file] = shared[file] or {}
   return {
      commands = {}, deps = {}, files = { "..." }, result = ".", root = ".", uri = uri, shared = shared[file],
      glue = setmetatable({}, { __index = { Append = append, append = append } }),
      params = with_schema(pmlib.uriParse(uri).params),
   }
end

-- What a pakfile sees besides its properties and the globals.
local function helpers(package)
   local own = { self = package }
   function own.get(deps)
      for name, location in pairs(deps) do package.deps[name] = location end
   end
   function own.cmd(make, clean) package.commands.make, package.commands.clean = make, clean end
   function own.min(path) append(package.glue, { type = "min", path = path }) end
   function own.mak(path) append(package.glue, { type = "mak", path = path }) end
   return setmetatable(own, { __index = _G })
end

local function location(value, what)
   if type(value) == "string" then return value end
   if type(value) ~= "table" then error(what .. " is a " .. type(value) .. ", and must be a location", 0) end
   return pmlib.uriGen(value)
end

local function check(package, uri)
   for name, value in pairs(package) do
      if types[name] and not types[name]:find(type(value), 1, true) then
         error("`" .. name .. "` is a " .. type(value) .. ", and must be a " .. types[name], 0)
      elseif not types[name] and name ~= "uri" then
         host.warn("`" .. uri .. "` sets `" .. tostring(name) .. "`, which is no property; declare variables `local`")
      end
   end
end

-- Gives the package object, and what the graph needs to know of it as plain values.
function packages.run(text, uri, file)
   local package = defaults(uri, file)
   setmetatable(package, { __index = helpers(package) })
   local chunk, fault = loading.compile(text, file, package)
   local returned = (chunk or error(fault, 0))()
   if returned ~= nil and type(returned) ~= "table" then
      error("it returns a " .. type(returned) .. ", and may return only a table", 0)
   end

   -- A copy, since variants may return one table, and no global is to pass for a property.
   local stated = returned or package
   local initial = defaults(uri, file)
   initial.params = rawget(package, "params") or initial.params
   if returned then package = {} else setmetatable(package, nil) end
   for name, value in pairs(stated) do package[name] = value end
   for name, value in pairs(initial) do
      if package[name] == nil then package[name] = value end
   end
   check(package, file)

   local normal = pmlib.uriParse(uri)
   normal.params = package.params
   package.uri = pmlib.uriGen(normal)

   local facts = { uri = package.uri, root = location(package.root, "`root`"), deps = {}, files = {}, params = {} }
   facts.has_build = package.commands.make ~= nil
   facts.redir = package.redir and location(package.redir, "`redir`")
   for name, value in pairs(package.deps) do
      if type(name) ~= "string" then error("each entry of `deps` needs a name, as in `LIB = \"../lib/pak\"`", 0) end
      facts.deps[name] = location(value, "`deps." .. name .. "`")
   end
   for index, pattern in pairs(package.files) do
      if type(index) ~= "number" or type(pattern) ~= "string" then error("`files` must be a list of strings", 0) end
      append(facts.files, pattern)
   end
   for key, value in pairs(pmlib.uriParse(package.uri).params or {}) do facts.params[tostring(key)] = value end
   return package, facts
end

-- `package` is nil for one that no pakfile describes.
function packages.link(package, root, children)
   package = package or defaults(root .. "...", root)
   local parts = pmlib.uriParse(root)
   package.root, package.rootPath, package.version = root, parts.path:gsub("/$", ""), parts.version or ""
   package.children = children
   return package
end

-- `list` has each package after those that it needs.
function packages.hand_down_mappings(list)
   local inherited = {}
   for index = #list, 1, -1 do
      local package = list[index]
      local mapping = package.mapping or inherited[package]
      for _, child in pairs(package.children) do inherited[child] = inherited[child] or mapping end
      by_root[package.rootPath] = by_root[package.rootPath] or { package = package, mapping = mapping }
   end
end

function packages.map(path, default)
   local known = by_root[path] or { package = { rootPath = path } }
   local names = known.mapping and known.mapping(known.package) or default and default(known.package)
   if names and type(names) ~= "table" then error("a mapping must give a list of paths, or nil", 0) end
   return names or nil
end

function packages.forget()
   shared, by_root = {}, {}
   loading.forget()
end

return packages
