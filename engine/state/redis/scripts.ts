import { MAX_RESETS, THINNED_RESETS } from "../resets.ts";
import { LANES, LANE_BYTES } from "./progress.ts";

/**
 * Compares and sets a batch of records, counts the batch, and renews the lifetime of other records. The changes come
 * packed into one argument, since an argument costs both sides more than a record does.
 *
 * KEYS: the records to write; the progress, if there is a lane; the records to renew.
 * ARGV: the least lifetime of a renewed record; for each write the bytes expected, the new bytes and their lifetime;
 * the number of writes; the lane to count in, or nothing.
 * Returns the progress or nil, and then up to the last conflict: nil for a write that was made, or the present bytes.
 */
export const WRITE = `local call, unpackAt, changes, lane = redis.call, struct.unpack, ARGV[2], tonumber(ARGV[4])
local count = tonumber(ARGV[3])
local last, reply, at = lane and count + 1 or count, {false}, 1
local found = last > 0 and call('MGET', unpack(KEYS, 1, last))
local lifetimes = {}
local function spelled(seconds) lifetimes[seconds] = string.format('%d', seconds) return lifetimes[seconds] end
for i = 1, count do
  local expected, new, lifetime
  expected, new, lifetime, at = unpackAt('>I4c0I4c0I4', changes, at)
  if (found[i] or '') == expected then call('SETEX', KEYS[i], lifetimes[lifetime] or spelled(lifetime), new) else
    for j = #reply + 1, i do reply[j] = false end
    reply[i + 1] = found[i] or ''
  end
end
if lane then
  local all, at = found[last], lane * ${LANE_BYTES}
  if not all or #all ~= ${LANES * LANE_BYTES} then all = string.rep('\\0', ${LANES * LANE_BYTES}) end
  reply[1] = all:sub(1, at) .. struct.pack('>I${LANE_BYTES}', unpackAt('>I${LANE_BYTES}', all, at + 1) + 1) .. all:sub(at + ${LANE_BYTES + 1})
  call('SET', KEYS[last], reply[1])
end
for i = last + 1, #KEYS do
  if call('TTL', KEYS[i]) < tonumber(ARGV[1]) then call('EXPIRE', KEYS[i], ARGV[1]) end
end
return reply`;

/**
 * What the scripts below share. The marker reads "1 <id> <time of loss> <outbound resets> <inbound resets>". An id other
 * than the one that the caller knows means a loss, even when an engine that has just started has already put a new
 * marker there. Of the engines that notice one loss, only the first records it.
 *
 * ARGV: the marker as last seen; an id for a new one, or nothing to only look; the time; the lifetime of a log; what
 * the caller has noticed: "behind", "evicted" or nothing; and for each new reset, its log (1 or 2) and its entry.
 */
const HISTORY = `
local function parse(marker) return {string.match(marker, '^1 (%x+) (%d+) (%d+) (%d+)')} end
local function isLog(key) return redis.call('TYPE', key).ok == 'list' end
local added = {{}, {}}
for at = 6, #ARGV, 2 do table.insert(added[tonumber(ARGV[at])], ARGV[at + 1]) end

-- Returns the length of the list.
local function push(key, entries)
  local length
  for at = 1, #entries, 1000 do length = redis.call('RPUSH', key, unpack(entries, at, math.min(at + 999, #entries))) end
  return length
end

-- As thinned() in fair-share.ts. The order stays, so what an engine has not seen is still among the newest.
local function thin(key)
  local entries, partners, counts, sizes = redis.call('LRANGE', key, 0, -1), {}, {}, {}
  for at, entry in ipairs(entries) do
    local partner = string.match(entry, '^%[%d+%.(%d+)') or ''
    partners[at], counts[partner] = partner, (counts[partner] or 0) + 1
  end
  for _, count in pairs(counts) do sizes[#sizes + 1] = count end
  table.sort(sizes)
  local room, share, kept = ${THINNED_RESETS}, 0, {}
  for rank, size in ipairs(sizes) do
    share = math.max(1, room / (#sizes - rank + 1))
    if size > share then break end
    room = room - size
  end
  for at, partner in ipairs(partners) do
    if counts[partner] <= share then kept[#kept + 1] = entries[at] end
    counts[partner] = counts[partner] - 1
  end
  -- The key is never without entries, since a script cannot make one anew in a slot that is moving away.
  push(key, kept)
  redis.call('LTRIM', key, -math.min(#kept, ${THINNED_RESETS}), -1)
end

local function append(key, entries)
  if #entries == 0 then return end
  if not isLog(key) then redis.call('DEL', key) end
  if push(key, entries) > ${MAX_RESETS} then thin(key) end
  redis.call('EXPIRE', key, ARGV[4])
end

local function newest(key, count)
  return count > 0 and isLog(key) and redis.call('LRANGE', key, -math.min(count, ${MAX_RESETS}), -1) or {}
end

-- Returns the marker, 1 when the caller must forget its resets, and how many entries of each log it has not seen.
local function mark(key)
  local found = redis.call('MGET', key)[1] or ''
  local known, fields, id, noticed = parse(ARGV[1]), parse(found), ARGV[2], ARGV[5]
  local isNew = not fields[1]
  if isNew then
    if string.match(found, '^[2-9] %x+ ') then error('the marker is of a newer release') end
    if id == '' then return {found, 1, 0, 0} end
    fields = {id, '0', '0', '0'}
  end
  local isOther = known[1] and known[1] ~= fields[1]
  local hasFewer = known[1] == fields[1] and (known[3] - fields[3] > 0 or known[4] - fields[4] > 0)
  local isRecorded = isOther and fields[2] - known[2] > 0
  local isLost = not isRecorded and (isOther or hasFewer or noticed == 'behind' and not isNew)
  if id ~= '' and (isLost or noticed == 'evicted') then
    local time = math.max(ARGV[3], fields[2] + 1, (known[2] or 0) + 1)
    fields[2] = string.format('%d', time)
    if isLost and not isNew then fields[1] = id .. string.format('%012x', time) end
  end
  for log = 1, 2 do fields[log + 2] = string.format('%d', fields[log + 2] + #added[log]) end
  local marker = '1 ' .. table.concat(fields, ' ')
  if string.sub(found, 1, #marker) == marker then marker = found else
    -- A full Redis must still record a loss. It lets a script go on that has made a write which needs no memory.
    if #ARGV == 5 then redis.call('EXPIRE', key, ARGV[4]) end
    redis.call('SET', key, marker)
  end
  if known[1] ~= fields[1] or hasFewer then return {marker, 1, tonumber(fields[3]), tonumber(fields[4])} end
  return {marker, 0, fields[3] - known[3], fields[4] - known[4]}
end`;

/**
 * Makes sure of the marker, and logs new resets. KEYS: the marker and the two logs.
 * Returns the marker, 1 when the entries that follow are all there are, and the unseen entries of each log.
 */
export const SYNCHRONISE = `${HISTORY}
local reply = mark(KEYS[1])
for log = 1, 2 do
  append(KEYS[log + 1], added[log])
  reply[log + 2] = newest(KEYS[log + 1], reply[log + 2])
end
return reply`;

// The same in three steps of one key each, for a slot that is moving.
export const append = (log: number): string => `${HISTORY}\nappend(KEYS[1], added[${log}])`;
export const MARK = `${HISTORY}\nreturn mark(KEYS[1])`;
export const NEWEST = `${HISTORY}\nreturn newest(KEYS[1], tonumber(ARGV[1]))`;
