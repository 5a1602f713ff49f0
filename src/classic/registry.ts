export const listMethods = (): object => [];
