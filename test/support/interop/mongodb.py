"""Stands in for MongoDB, as far as NextEPC's HSS needs it: one subscriber, who is found by IMSI.

Updates are acknowledged and forgotten, so the sequence number never moves.

usage: mongodb.py PORT IMSI
"""
import socketserver
import struct
import sys

import bson
from bson import Int64

OP_REPLY, OP_QUERY, OP_MSG = 1, 2004, 2013
HEADER = struct.Struct("<iiii")

port, imsi = sys.argv[1:]
SUBSCRIBER = {
    "imsi": imsi,
    "security": {"k": "11" * 16, "opc": "22" * 16, "amf": "8000", "sqn": Int64(32)},
    "ambr": {"uplink": Int64(1000), "downlink": Int64(1000)},
    "pdn": [{"apn": "internet", "qos": {"qci": 9, "arp": {"priority_level": 8}}}],
}


def result_of(command):
    name = next(iter(command)).lower()
    if name in ("hello", "ismaster"):
        return {"ok": 1, "ismaster": True, "minWireVersion": 0, "maxWireVersion": 9}
    if name == "find":
        found = [SUBSCRIBER] if command["filter"] == {"imsi": imsi} else []
        return {"ok": 1, "cursor": {"id": Int64(0), "ns": "nextepc.subscribers", "firstBatch": found}}
    if name in ("serverstatus", "update"):
        return {"ok": 1}
    return {"ok": 0, "errmsg": f"the stand-in has no command {name}"}


class Connection(socketserver.StreamRequestHandler):
    def handle(self):
        while header := self.rfile.read(HEADER.size):
            length, request, _, operation = HEADER.unpack(header)
            body = self.rfile.read(length - HEADER.size)
            if operation == OP_QUERY:  # Flags, a collection's name, two counts, and the command.
                at, operation, lead = body.index(0, 4) + 9, OP_REPLY, struct.pack("<iqii", 0, 0, 0, 1)
            else:  # Flags, a section's kind, and the command.
                at, operation, lead = 5, OP_MSG, bytes(5)
            reply = lead + bson.encode(result_of(next(bson.decode_iter(body[at:]))))
            self.wfile.write(HEADER.pack(HEADER.size + len(reply), 0, request, operation) + reply)


server = socketserver.ThreadingTCPServer(("127.0.0.1", int(port)), Connection)
print("ready", flush=True)
server.serve_forever()
