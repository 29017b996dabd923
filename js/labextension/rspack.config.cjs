// The default ids hash an absolute path, so that each checkout would build other files.
module.exports = { optimization: { moduleIds: "natural", chunkIds: "named" } };
