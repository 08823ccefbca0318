export class UserController {}
export declare const services: object
