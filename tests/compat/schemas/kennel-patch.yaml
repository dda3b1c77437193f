components: {schemas: {DogName: {maxLength: 8}}}
