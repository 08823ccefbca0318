export declare class UserController {}
