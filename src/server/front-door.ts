export const frontDoor = async (_a: unknown, _c: { playground: boolean }): Promise<void> => {};
