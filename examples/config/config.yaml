name: shop
storage:
  kind: disk
admin:
  password: correct horse battery
