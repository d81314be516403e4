-- The `.pakman` file, and the hooks that it adds.

local loading, packages = ...
local settings = {}
local hooks = { onVisit = {}, packageGlue = {} }
local default_mapping

local function add_hook(name, hook)
   if not hooks[name] then error("there is no hook `" .. tostring(name) .. "`; there are onVisit and packageGlue", 2) end
   if type(hook) ~= "function" then error("a hook must be a function", 2) end
   table.insert(hooks[name], hook)
end

-- Gives `verbose`, and the command for each host and path.
function settings.read(text, uri)
   local stated = setmetatable({ vcs = { p4 = {} }, addHook = add_hook }, { __index = _G })
   local chunk, fault = loading.compile(text, uri, stated)
   if not chunk then error(fault, 0) end
   chunk()

   default_mapping = stated.mapping
   if default_mapping ~= nil and type(default_mapping) ~= "function" then error("`mapping` must be a function", 0) end
   local commands = stated.vcs.p4.command or {}
   if type(commands) ~= "table" then commands = { [""] = commands } end
   for key, command in pairs(commands) do
      if type(key) ~= "string" or type(command) ~= "string" then
         error("`vcs.p4.command` must be a string, or a table from hosts and paths to strings", 0)
      end
   end
   return stated.verbose and true or false, commands, next(hooks.onVisit) ~= nil or next(hooks.packageGlue) ~= nil
end

function settings.run_hooks(name, argument)
   for _, hook in ipairs(hooks[name]) do hook(argument) end
end

function settings.map(path, is_default_wanted)
   return packages.map(path, is_default_wanted and default_mapping)
end

return settings
