-- String expansion, and all that waits for it: a package's result, commands, glue and message.

local host = ...
local expansion = {}

local default_min = [[
# Written by `jib get`, which replaces it unless it has been edited.

#{defs}

# Those paths start at this file's folder, and make may run in another.
_pkg_here := $(patsubst ./,,$(dir $(lastword $(MAKEFILE_LIST))))
_pkg_deps := #{vars}
$(foreach _pkg_name,$(_pkg_deps),$(eval $(_pkg_name) := $$(_pkg_here)$$($(_pkg_name))))

# These describe the package whose file make reads first.
ifndef __pkg_dir
__pkg_dir := $(_pkg_here)#{toroot}
__pkg_result := $(patsubst %/.,%,$(__pkg_dir)/#{pkg.expanded.result})
__pkg_deps := $(_pkg_deps)
endif
__pkg_uri ?= #{pkg.uri}
__pkg_version ?= #{pkg.version}
]]

local function look_up(expression, environment, what)
   if expression == "#" then return "#" end
   local value = environment
   for name in (expression .. "."):gmatch("([^.]*)%.") do
      if type(value) ~= "table" then value = nil break end
      value = value[name] or value[tonumber(name) or name]
   end
   if type(value) == "table" and (value[1] or not next(value)) then return table.concat(value, " ") end
   if type(value) ~= "string" and type(value) ~= "number" then
      error(what .. ": `#{" .. expression .. "}` is " .. (value and "a " .. type(value) or "not defined"), 0)
   end
   return value
end

local function expand(value, environment, what)
   if type(value) == "string" then
      return (value:gsub("#{([^}]*)}", function(expression) return look_up(expression, environment, what) end))
   end
   if type(value) == "function" then value = value(environment) end
   if type(value) ~= "string" then error(what .. " must be a string, or a function that gives one", 0) end
   return value
end

-- `results` has the absolute path that each dependency stands for.
local function environment_of(package, results, folder)
   local paths = {}
   for name, result in pairs(results) do paths[name] = host.way(folder, result) end
   return { pkg = package, paths = paths, toroot = host.way(folder, package.fsRoot) }
end

local function glue_file(entry, package)
   if type(entry) == "string" then entry = { path = entry } end
   if type(entry) ~= "table" or type(entry.path) ~= "string" then
      error("each entry of `glue` must be a path, or a table with a `path`", 0)
   end
   local file = {}
   for key, value in pairs(entry) do file[key] = value end
   file.type = file.type or file.path:match("[Mm]akefile$") and "mak" or file.path:match("[^./]*$")
   if file.type ~= "min" and file.type ~= "mak" then
      error("the glue file `" .. file.path .. "` is of no known type\nhint: give it `type = \"min\"` or `\"mak\"`", 0)
   end
   file.fsPath = host.join(package.fsRoot, file.path)
   file.fsDir = host.join(file.fsPath, "..")
   return file
end

local function min_text(package, results, file)
   local environment = environment_of(package, results, file.fsDir)
   local names, lines = {}, {}
   for name in pairs(results) do names[#names + 1] = name end
   table.sort(names)
   for index, name in ipairs(names) do
      lines[index] = name .. " = " .. environment.paths[name]:gsub("[$#]", { ["$"] = "$$", ["#"] = "\\#" })
   end
   environment.vars, environment.defs, environment.glueFile = names, table.concat(lines, "\n"), file

   local template = file.template or default_min
   if type(template) == "function" then template = template(environment, default_min) end
   if type(template) == "string" and template:sub(1, 1) == "+" then template = default_min .. template:sub(2) end
   return expand(template, environment, "the template of `" .. file.path .. "`")
end

-- The text of a `mak` file is left to the caller, who knows the whole tree.
function expansion.place(package, root, results)
   package.fsRoot = root
   local environment = environment_of(package, results, root)
   local commands = {}
   package.expanded = { commands = commands }
   package.expanded.result = expand(package.result, environment, "`result`")
   package.fsResult = host.join(root, package.expanded.result)

   for name, command in pairs(package.commands) do
      commands[name] = expand(command, environment, "`commands." .. tostring(name) .. "`")
   end
   commands.clean = commands.make and (commands.clean or commands.make .. " clean")

   local entries = package.glue
   if type(entries) == "function" then entries = entries(environment) end
   if type(entries) ~= "table" then error("the function `glue` must give a table", 0) end
   for key in pairs(entries) do
      if type(key) ~= "number" then error("`glue` is a list, and has the key `" .. tostring(key) .. "`", 0) end
   end
   package.glue = {}
   for index, entry in ipairs(entries) do package.glue[index] = glue_file(entry, package) end
   for _, file in ipairs(package.glue) do
      if file.type == "min" then
         file.data = min_text(package, results, file)
      else
         commands.maketree = commands.maketree or "make -f " .. file.path
      end
   end
   return package.fsResult, commands, package.glue
end

function expansion.message(package)
   local message = package.message
   if type(message) == "function" then return message(package) end
   if message then return message end
   local command = package.expanded.commands.maketree
   return command and "in the package's folder, `" .. command .. "` builds it and all that it needs"
end

return expansion
