name: My Shop
storage:
  kind: disc
admin:
  password: hunter2
