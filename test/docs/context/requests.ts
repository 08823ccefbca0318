export class NewOrder {
  sku!: string
}

export declare const secret: string
export declare function handleEvent(event: unknown): void
export declare function parseXml(xml: string): unknown
