export const frontDoor = async (_a: unknown, _c: object): Promise<void> => {};
