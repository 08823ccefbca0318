export declare function findOrder(id: number): Promise<{ isShipped: boolean } | undefined>
export declare function isInStock(sku: string): Promise<boolean>
export declare class AxiosError extends Error {}
