title: Upgrade study of a limestone conveyor
style: client
client: Name of the quarry
date: 2026-03-02
