style: client
title: Yard conveyor CV-301
subtitle: With a travelling tripper over the limestone stockpile
firm: Name of the consultancy
client: Name of the client
job: J-0000
number: CV-301-CAL-001
date: 2026-03-02
prepared: Design engineer
checked: Checking engineer
approved: Project manager
