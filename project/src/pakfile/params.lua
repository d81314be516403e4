-- Calling `params` with a schema checks the parameters, fills in defaults, and gives the positional ones.

local function check(params, key, rule)
   if type(rule) ~= "table" then return "has a schema that is no table" end
   if params[key] == nil and rule.alias ~= nil then
      params[key], params[rule.alias] = params[rule.alias], nil
   end
   -- A location cannot leave out a positional value but by leaving it empty.
   if params[key] == nil or (params[key] == "" and type(key) == "number" and rule.default ~= nil) then
      params[key] = rule.default
   end

   local value, allowed = params[key], rule.values or rule
   local choice = allowed[1] and '; it can be "' .. table.concat(allowed, '", "') .. '"' or ""
   if rule.optional and (value == nil or (value == "" and type(key) == "number")) then return end
   if value == nil then return "needs a value" .. choice end
   for _, one in ipairs(allowed) do
      if one == value then return end
   end
   return allowed[1] and 'cannot be "' .. tostring(value) .. '"' .. choice
end

local function validate(params, schema)
   if type(schema) ~= "table" then error("`params` takes a schema, which is a table", 2) end
   local known = {}
   for key, rule in pairs(schema) do
      local fault = check(params, key, rule)
      if fault then error("the parameter `" .. tostring(key) .. "` " .. fault, 2) end
      known[#known + 1] = tostring(key)
   end
   table.sort(known)
   for key, value in pairs(params) do
      if schema[key] == nil and not (value == "" and type(key) == "number") then
         local name = type(key) == "number" and "for the value `" .. tostring(value) or "`" .. tostring(key)
         error("there is no parameter " .. name .. "`; it has " .. (known[1] and table.concat(known, ", ") or "none"), 2)
      end
   end
   return unpack(params, 1, #schema)
end

return function(params)
   return setmetatable(params or {}, { __call = validate })
end
