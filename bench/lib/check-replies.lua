-- For wrk. Takes a file of cookies to send in turn, and a text that every good reply holds.
local requests, turn, expected = {}, 0, nil
wrong = 0

function init(args)
  expected = args[2]
  for cookie in io.lines(args[1]) do
    requests[#requests + 1] = wrk.format(nil, nil, { Host = "localhost:" .. wrk.port, Cookie = cookie })
  end
end

function request()
  turn = turn % #requests + 1
  return requests[turn]
end

function response(status, headers, body)
  if status ~= 200 or not (headers["X-Portico-User"] or body):find(expected, 1, true) then
    wrong = wrong + 1
  end
end

local load
function setup(thread)
  load = thread
end

function done(summary, latency)
  local errors = summary.errors
  io.write(string.format(
    '{"rate":%f,"p99":%f,"failed":%d}\n',
    summary.requests / summary.duration * 1e6,
    latency:percentile(99) / 1000,
    load:get("wrong") + errors.connect + errors.read + errors.write + errors.timeout
  ))
end
