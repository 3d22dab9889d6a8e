/** The errors of a name that is too long, or that needs a folder where a file is or a file where a folder is. */
export const invalidNameCodes = ["EEXIST", "ENOTDIR", "EISDIR", "ENAMETOOLONG", "ERR_INVALID_ARG_VALUE"];
