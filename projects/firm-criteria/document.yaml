title: Limestone conveyor in an existing gallery
style: client
